import type { GLTF } from '@gltf-transform/core';
import { damaged, reasonOf } from '../errors.ts';
import type { Bytes } from './download.ts';

const GLB_MAGIC = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;
const HEADER_SIZE = 12;
const CHUNK_HEADER_SIZE = 8;

export interface Container {
  json: GLTF.IGLTF;
  /** A .glb's own buffer. */
  binary?: Bytes;
  /** Whether its text had bytes that are no UTF-8, as a legacy code page gives. */
  isGarbled: boolean;
}

const wrongVersion = (version: unknown): Error => new Error(`it is glTF ${version}. Export it as glTF 2.0.`);

/** TextDecoder drops the byte-order mark. UTF-16 is what Windows tools write when they save a file again. */
function decodeText(bytes: Bytes): string {
  const [first, second] = bytes;
  if (first === 0xff || (first !== 0 && second === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if (first === 0xfe || (first === 0 && second !== 0)) return new TextDecoder('utf-16be').decode(bytes);
  return new TextDecoder().decode(bytes);
}

function parseJson(bytes: Bytes): Container {
  // Some exporters pad a .glb's JSON with zeros instead of spaces.
  const text = decodeText(bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 2));
  if (!text.trimStart().startsWith('{')) {
    throw new Error(`it is ${bytes.length ? 'neither a .gltf nor a .glb' : 'empty'}. Export the model as glTF 2.0.`);
  }
  let json: GLTF.IGLTF;
  try {
    json = JSON.parse(text.endsWith('\0') ? text.slice(0, -1) : text);
  } catch (cause) {
    throw damaged(`its JSON does not parse (${reasonOf(cause)})`, cause);
  }
  const version = json.asset?.version;
  if (version === undefined) throw new Error('it is JSON without asset.version. Export the model as glTF 2.0.');
  if (!/^2(\.|$)/.test(version)) throw wrongVersion(version);
  return { json, isGarbled: text.includes('\ufffd') };
}

function readChunks(bytes: Bytes, view: DataView): Map<number, Bytes> {
  const chunks = new Map<number, Bytes>();
  const end = view.getUint32(8, true);
  if (end > bytes.length) throw damaged(`it should have ${end} bytes, and is cut short at ${bytes.length}`);
  for (let start = HEADER_SIZE + CHUNK_HEADER_SIZE; start <= end && chunks.size < 2;) {
    const length = view.getUint32(start - 8, true);
    const type = view.getUint32(start - 4, true);
    if (start + length > bytes.length) throw damaged(`a chunk of ${length} bytes runs past its end`);
    if (type === JSON_CHUNK || type === BINARY_CHUNK) chunks.set(type, bytes.subarray(start, start + length));
    start += length + CHUNK_HEADER_SIZE;
  }
  return chunks;
}

/** Tells a .glb from a .gltf by its content, whatever the name. */
export function readContainer(bytes: Bytes): Container {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < HEADER_SIZE || view.getUint32(0, true) !== GLB_MAGIC) return parseJson(bytes);
  const version = view.getUint32(4, true);
  if (version !== 2) throw wrongVersion(version);
  const chunks = readChunks(bytes, view);
  const text = chunks.get(JSON_CHUNK);
  if (!text) throw damaged('it has no JSON chunk');
  return { ...parseJson(text), binary: chunks.get(BINARY_CHUNK) };
}
