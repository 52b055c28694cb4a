import { fail } from '@pellucid/core/plugin';
import { readImage } from './image.ts';
import { checkLimit } from './limits.ts';
import type { Panorama } from './panorama.ts';
import { isRadiance, readRadiance } from './radiance.ts';

/** An address, or the file itself. */
export type EnvironmentSource = string | URL | Blob | ArrayBuffer | Uint8Array;

/** Counts as it reads, since a server need not say how much will come. */
async function download(url: string | URL, signal: AbortSignal | undefined): Promise<Blob> {
  const response = await fetch(url, { signal }).catch((cause) => {
    throw new Error(`${cause.message}. Check its address and, for another origin, its CORS headers.`, { cause });
  });
  if (!response.ok) throw new Error(`HTTP status ${response.status}. Check its address.`);
  const reader = response.body?.getReader();
  const chunks: BlobPart[] = [];
  try {
    checkLimit('bytes', Number(response.headers.get('content-length')) || 0);
    for (let size = 0, chunk = await reader?.read(); chunk?.value; chunk = await reader!.read()) {
      checkLimit('bytes', (size += chunk.value.length));
      chunks.push(chunk.value);
    }
  } finally {
    void reader?.cancel().catch(() => {});
  }
  return new Blob(chunks);
}

const isAddress = (source: unknown): source is string | URL => typeof source === 'string' || source instanceof URL;

/** Reads a Radiance file or an ordinary image, whatever its name or its type says. */
export async function loadPanorama(source: EnvironmentSource, signal: AbortSignal | undefined): Promise<Panorama> {
  if (!(isAddress(source) || source instanceof Blob || source instanceof ArrayBuffer || ArrayBuffer.isView(source))) {
    fail('loadEnvironment() takes the address of an .hdr file or an image, or its Blob or bytes.');
  }
  try {
    const file = isAddress(source) ? await download(source, signal) : new Blob([source as BlobPart]);
    checkLimit('bytes', file.size);
    const bytes = new Uint8Array(await file.arrayBuffer());
    const panorama = isRadiance(bytes) ? readRadiance(bytes) : await readImage(bytes);
    signal?.throwIfAborted();
    return panorama;
  } catch (error) {
    signal?.throwIfAborted();
    const name = isAddress(source) ? String(source).slice(0, 200) : ((source as File).name ?? 'that was given');
    return fail(`The environment ${name} did not load: ${(error as Error).message}`, error);
  }
}
