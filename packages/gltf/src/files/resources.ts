import type { GLTF } from '@gltf-transform/core';
import { damaged, labelOf } from '../support/errors.ts';
import { meshoptOf } from '../support/extensions.ts';
import type { Container } from './container.ts';
import type { Bytes, Transfer } from './download.ts';
import { isText, isWebPage, unmask } from './impostors.ts';
import type { ModelFiles } from './source.ts';
import { decodeDataUri, isDataUri, unescapeUri } from './uris.ts';

/** A buffer or an image, with the name by which errors know it. */
export interface Resource {
  label: string;
  bytes: Bytes;
}

const readUri = async (files: ModelFiles, uri: string, transfer: Transfer): Promise<Bytes> =>
  isDataUri(uri) ? decodeDataUri(uri) : files.read(uri, transfer);

const labelResource = (kind: string, index: number, { uri, name }: GLTF.IBuffer | GLTF.IImage): string =>
  uri && !isDataUri(uri) ? `"${unescapeUri(uri)}"` : labelOf(kind, index, name);

/** Any bytes could be vertices, so what they start with is held against them only if their number is wrong too. */
function checkIsBuffer(label: string, bytes: Bytes, byteLength: number): void {
  const fits = bytes.length >= byteLength && bytes.length < byteLength + 4;
  if (fits && !isWebPage(bytes)) return;
  const what = unmask(bytes);
  if (what) throw new Error(`${label} is ${what}`);
  if (bytes.length > byteLength && isText(bytes)) {
    throw new Error(
      `${label} is text, such as a server's web page or error message, and not vertices. Check its path.`,
    );
  }
}

export async function readBuffer(
  { json, binary }: Container,
  index: number,
  files: ModelFiles,
  transfer: Transfer,
): Promise<Resource> {
  const buffer = json.buffers![index];
  const label = labelResource('buffer', index, buffer);
  // Meshopt declares a buffer that only stands for its decoded data.
  const isRead = json.bufferViews?.some((view) => (meshoptOf(view) ?? view).buffer === index);
  if (!isRead) return { label, bytes: new Uint8Array() };
  const bytes = buffer.uri ? await readUri(files, buffer.uri, transfer) : binary;
  if (!bytes) throw damaged(`${label} has neither a uri nor a binary chunk`);
  if (buffer.uri && !isDataUri(buffer.uri)) checkIsBuffer(label, bytes, buffer.byteLength);
  if (bytes.length < buffer.byteLength) {
    throw damaged(`${label} should have ${buffer.byteLength} bytes, and is cut short at ${bytes.length}`);
  }
  return { label, bytes };
}

export async function readImage(
  json: GLTF.IGLTF,
  index: number,
  buffers: Resource[],
  files: ModelFiles,
  transfer: Transfer,
): Promise<Resource> {
  const image = json.images![index];
  const label = labelResource('image', index, image);
  if (image.uri) return { label, bytes: await readUri(files, image.uri, transfer) };
  if (image.bufferView === undefined) throw damaged(`${label} has neither a uri nor a bufferView`);
  const { buffer, byteOffset = 0, byteLength } = json.bufferViews![image.bufferView];
  return { label, bytes: buffers[buffer].bytes.subarray(byteOffset, byteOffset + byteLength) };
}
