import type { GLTF } from '@gltf-transform/core';
import { damaged, reasonOf } from '../support/errors.ts';
import type { Bytes } from './download.ts';
import { decodeText, unmask } from './impostors.ts';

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

/** Some exporters write null for a field that they mean to leave out. A loop, since `extras` can be of any depth. */
function dropNulls(json: object): void {
  const pending = [json as Record<string, unknown>];
  for (let owner = pending.pop(); owner; owner = pending.pop()) {
    for (const key in owner) {
      const value = owner[key];
      if (value === null && !Array.isArray(owner)) delete owner[key];
      else if (value && typeof value === 'object') pending.push(value as Record<string, unknown>);
    }
  }
}

function checkVersion({ asset }: GLTF.IGLTF): void {
  if (asset?.version === undefined) throw new Error('it is JSON without asset.version. Export the model as glTF 2.0.');
  if (!/^2(\.|$)/.test(asset.version)) throw wrongVersion(asset.version);
  // A later 2.x can be read as 2.0, unless it says that it cannot.
  if (parseFloat(asset.minVersion ?? '') > 2) {
    throw new Error(`it needs glTF ${asset.minVersion}, by its asset.minVersion. Export it as glTF 2.0.`);
  }
}

const isGlb = (bytes: Bytes): boolean => bytes.length >= HEADER_SIZE && decodeText(bytes.subarray(0, 4)) === 'glTF';

/** Whether the bytes start as a .glb or a .gltf does. */
export const startsAsModel = (bytes: Bytes): boolean =>
  isGlb(bytes) || /^\s*\{\s*"/.test(decodeText(bytes.subarray(0, 256)));

function parseJson(bytes: Bytes): Container {
  // Some exporters pad a .glb's JSON with zeros instead of spaces.
  const text = decodeText(bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 2));
  if (!text.trimStart().startsWith('{')) {
    const unknown = `${bytes.length ? 'neither a .gltf nor a .glb' : 'empty'}. Export the model as glTF 2.0.`;
    throw new Error(`it is ${unmask(bytes) ?? unknown}`);
  }
  const isGarbled = text.includes('\ufffd');
  let json: GLTF.IGLTF;
  try {
    json = JSON.parse(text.endsWith('\0') ? text.slice(0, -1) : text);
  } catch (cause) {
    // In Shift JIS, the second byte of a letter can be a backslash.
    if (isGarbled) throw new Error('its JSON does not parse, and is not in UTF-8. Save it as UTF-8.', { cause });
    throw damaged(`its JSON does not parse (${reasonOf(cause)})`, cause);
  }
  dropNulls(json);
  checkVersion(json);
  return { json, isGarbled };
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
  if (!isGlb(bytes)) return parseJson(bytes);
  const version = view.getUint32(4, true);
  if (version !== 2) throw wrongVersion(version);
  const chunks = readChunks(bytes, view);
  const text = chunks.get(JSON_CHUNK);
  if (!text) throw damaged('it has no JSON chunk');
  return { ...parseJson(text), binary: chunks.get(BINARY_CHUNK) };
}
