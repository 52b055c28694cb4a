import type { Bytes } from '../files/download.ts';

const SIGNATURE = '\xabKTX 20\xbb\r\n\x1a\n';
/** With the entry of the largest level. */
const HEADER_SIZE = 104;
const [BASIS_LZ, ZSTANDARD] = [1, 2];
const UASTC_BLOCK = { side: 4, bytes: 16 };

const viewOf = (bytes: Bytes): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const isKtx2 = (bytes: Bytes): boolean => String.fromCharCode(...bytes.subarray(0, 12)) === SIGNATURE;

export const sizeOfKtx2 = (bytes: Bytes): number[] =>
  [20, 24].map((at) => (bytes.length < HEADER_SIZE ? 0 : viewOf(bytes).getUint32(at, true)));

/** The model of colour, and the channels, by which a file says that its alpha slice holds green. */
const [ETC1S, UASTC] = [163, 166];
const [ETC1S_GGG, UASTC_RRRG] = [4, 5];

/** For a file that the transcoder has taken. It gives such a one as red, red, red and green. */
export function hasGreenInAlpha(bytes: Bytes): boolean {
  const [start, length] = [48, 52].map((at) => viewOf(bytes).getUint32(at, true));
  const descriptor = bytes.subarray(start, start + length);
  const channelOf = (sample: number): number => descriptor[31 + sample * 16] & 15;
  const model = descriptor[12];
  return model === ETC1S ? channelOf(1) === ETC1S_GGG : model === UASTC && channelOf(0) === UASTC_RRRG;
}

/** What keeps a file from being a glTF texture, if its header tells. The transcoder says only that it has failed. */
export function faultOfKtx2(bytes: Bytes): string | undefined {
  if (bytes.length < HEADER_SIZE) return `is cut short at ${bytes.length} bytes`;
  const view = viewOf(bytes);
  const [format, , width, height, depth, layers, faces, , scheme] = Array.from({ length: 9 }, (_, i) =>
    view.getUint32(12 + i * 4, true),
  );
  const [start, length, unpacked] = [80, 88, 96].map((at) => Number(view.getBigUint64(at, true)));
  if (format !== 0) return `holds Vulkan format ${format}`;
  if (!width || !height || depth > 0 || layers > 1 || faces !== 1) return 'is not one flat picture';
  if (scheme > ZSTANDARD) return `is packed by scheme ${scheme}, which is neither BasisLZ nor Zstandard`;
  if (start + length > bytes.length) return `should have ${start + length} bytes, and is cut short at ${bytes.length}`;
  const needed = Math.ceil(width / UASTC_BLOCK.side) * Math.ceil(height / UASTC_BLOCK.side) * UASTC_BLOCK.bytes;
  const held = scheme === ZSTANDARD ? unpacked : length;
  if (scheme !== BASIS_LZ && held !== needed) return `declares ${held} bytes of texels, and its size needs ${needed}`;
  return undefined;
}
