import { reasonOf, shorten } from '../support/errors.ts';
import { startsAsModel } from './container.ts';
import { type Bytes, type Transfer, download } from './download.ts';
import { createFinder, listModels, pathOf } from './dropped.ts';
import { decodeDataUri, isDataUri, spellingsOf, unescapeUri } from './uris.ts';

/** A URL, the bytes of a .gltf or .glb, a Blob or File, or a model's files, such as `dataTransfer.files`. */
export type GltfSource = string | URL | ArrayBuffer | ArrayBufferView | Blob | Iterable<File> | ArrayLike<File>;

export interface ModelFiles {
  /** As messages show it. */
  name: string;
  /** Further models among the files, which are not loaded. */
  others: string[];
  readModel(transfer: Transfer): Promise<Bytes>;
  read(uri: string, transfer: Transfer): Promise<Bytes>;
}

type BaseUrl = string | URL | undefined;

function resolve(url: string | URL, base: BaseUrl = globalThis.document?.baseURI ?? globalThis.location?.href): URL {
  try {
    return new URL(url, base);
  } catch (cause) {
    throw new Error(`"${url}" is not a URL that can be resolved here. Give an absolute one, or baseUrl.`, { cause });
  }
}

async function readUrl(uri: string, base: BaseUrl, transfer: Transfer): Promise<Bytes> {
  const errors: unknown[] = [];
  for (const spelling of spellingsOf(uri)) {
    try {
      return (await download(resolve(spelling, base), `"${unescapeUri(uri)}"`, transfer)).bytes;
    } catch (error) {
      errors.push(error);
    }
  }
  throw errors[0];
}

async function readBlob(blob: Blob): Promise<Bytes> {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch (cause) {
    throw new Error(`"${pathOf(blob)}" could not be read (${reasonOf(cause)}). Choose the file again.`, { cause });
  }
}

function fromUrl(url: string, baseUrl: BaseUrl): ModelFiles {
  let base: BaseUrl = baseUrl && resolve(baseUrl);
  return {
    name: `"${unescapeUri(shorten(url))}"`,
    others: [],
    async readModel(transfer) {
      if (isDataUri(url)) return decodeDataUri(url);
      const result = await download(resolve(url), 'it', transfer, startsAsModel);
      base ??= result.url;
      return result.bytes;
    },
    read: (uri, transfer) => readUrl(uri, base, transfer),
  };
}

function fromFiles(files: Blob[], baseUrl: BaseUrl): ModelFiles {
  const [model, ...others] = listModels(files);
  const find = createFinder(files, model);
  return {
    name: 'name' in model ? `"${pathOf(model)}"` : 'given as bytes',
    others: others.map(pathOf),
    readModel: () => readBlob(model),
    async read(uri, transfer) {
      // Files from a disk reach the network only when baseUrl allows it.
      if (baseUrl && files.length === 1) return readUrl(uri, resolve(baseUrl), transfer);
      if ('name' in model) return readBlob(await find(uri));
      throw new Error(`"${unescapeUri(uri)}" is a separate file. Give baseUrl, or all the files as a list.`);
    },
  };
}

export function openSource(source: GltfSource, baseUrl: BaseUrl): ModelFiles {
  if (typeof source === 'string' && source.trimStart().startsWith('{')) return openSource(new Blob([source]), baseUrl);
  if (typeof source === 'string' || source instanceof URL) return fromUrl(String(source), baseUrl);
  if (source instanceof Blob) return fromFiles([source], baseUrl);
  if (source instanceof ArrayBuffer || ArrayBuffer.isView(source)) {
    return fromFiles([new Blob([source as BlobPart])], baseUrl);
  }
  if (source instanceof Promise) throw new Error('the source is a promise. Await it first.');
  const files = Array.from(source ?? []);
  if (files.length > 0 && files.every((file) => file instanceof Blob)) return fromFiles(files, baseUrl);
  throw new Error('the source must be a URL, bytes, a Blob, or a list of at least one File.');
}
