// Files that turn up under the name of a model, a buffer or an image, and are something else.
import type { Bytes } from './download.ts';

/** TextDecoder drops the byte-order mark. UTF-16 is what Windows tools write when they save a file again. */
export function decodeText(bytes: Bytes): string {
  const [first, second] = bytes;
  if (first === 0xff || (first !== 0 && second === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if (first === 0xfe || (first === 0 && second !== 0)) return new TextDecoder('utf-16be').decode(bytes);
  return new TextDecoder().decode(bytes);
}

const isPrintable = (byte: number): boolean => byte >= 0x20 || (byte >= 9 && byte <= 13);

/** In UTF-8 or any code page. Vertices and indices nearly always hold some byte that text does not. */
export const isText = (bytes: Bytes): boolean => bytes.length > 0 && bytes.every(isPrintable);

const OPENING = /^\s*<(!doctype html|html)/i;
const PAGE_TAG = /<(!doctype html|html|head|body|title|meta|script)[\s>]/i;
const ANY_TAG = /<\/\w+>|<!--|<\?xml/;

const startOf = (bytes: Bytes): string => decodeText(bytes.subarray(0, 65_536));

/** Some servers call every unknown file HTML, so their word counts only along with the content. */
export function isWebPage(bytes: Bytes, isCalledHtml = false): boolean {
  const start = startOf(bytes);
  if (OPENING.test(start)) return true;
  if (isCalledHtml) return isText(bytes) || PAGE_TAG.test(start);
  return isText(bytes) && (PAGE_TAG.test(start) || ANY_TAG.test(start));
}

const UNPACK = 'Unpack it first.';
const CONVERT_MODEL = 'Convert it to glTF 2.0.';
const CONVERT_IMAGE = 'Save it as a PNG, JPEG, WebP or AVIF.';

/** How each kind of file starts, what it is, and the remedy. */
const SIGNATURES: [string, string, string][] = [
  ['PK\x03\x04', 'a zip archive', UNPACK],
  ['\x1f\x8b\x08', 'a gzip archive', 'Unpack it first, or serve it with Content-Encoding: gzip.'],
  ['7z\xbc\xaf', 'a 7z archive', UNPACK],
  ['Rar!\x1a', 'a RAR archive', UNPACK],
  ['version https://git-lfs', 'a Git LFS pointer', 'Fetch the real file with git lfs pull.'],
  ['Kaydara FBX', 'an FBX file', CONVERT_MODEL],
  ['BLENDER', 'a Blender file', CONVERT_MODEL],
  ['DDS ', 'a DDS image', CONVERT_IMAGE],
  ['\xabKTX 11', 'a KTX 1 image', CONVERT_IMAGE],
  ['\xabKTX', 'a KTX image', CONVERT_IMAGE],
  ['8BPS', 'a Photoshop image', CONVERT_IMAGE],
  ['II*\0', 'a TIFF image', CONVERT_IMAGE],
  ['MM\0*', 'a TIFF image', CONVERT_IMAGE],
  ['v/1\x01', 'an OpenEXR image', CONVERT_IMAGE],
];

/** For bytes that have turned out not to be what was wanted: "a zip archive. Unpack it first.", if that can be told. */
export function unmask(bytes: Bytes): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 32));
  const [, what, remedy] = SIGNATURES.find(([signature]) => start.startsWith(signature)) ?? [];
  if (what) return `${what}. ${remedy}`;
  const isPage = isWebPage(bytes) || PAGE_TAG.test(startOf(bytes));
  return isPage ? 'a web page. Download the file itself, not the page that shows it.' : undefined;
}

/** Why an image does not decode. TGA has no signature, so its name has to tell. */
export function explainImage(label: string, bytes: Bytes, reason: string): string {
  const known = unmask(bytes) ?? (/\.tga"$/i.test(label) ? `a TGA image. ${CONVERT_IMAGE}` : undefined);
  return `${label} is not an image that this browser decodes${known ? `: it is ${known}` : ` (${reason}). ${CONVERT_IMAGE}`}`;
}
