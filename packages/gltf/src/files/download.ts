import { reasonOf } from '../support/errors.ts';
import { isWebPage } from './impostors.ts';

export type Bytes = Uint8Array<ArrayBuffer>;

export interface Transfer {
  signal: AbortSignal;
  /** Told how many bytes have come, and how many are expected (0 when unknown). */
  onBytes(loaded: number, total: number): void;
}

async function readBody(response: Response, { onBytes }: Transfer): Promise<Bytes> {
  if (!response.body) return new Uint8Array();
  const total = Number(response.headers.get('content-length'));
  const reader = response.body.getReader();
  const chunks: Uint8Array[] = [];
  let loaded = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    chunks.push(chunk.value);
    loaded += chunk.value.length;
    onBytes(loaded, total);
  }
  const bytes = new Uint8Array(loaded);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/**
 * The bytes at `url`, and where they came from after any redirects. Dev servers and single-page hosts answer a missing
 * path with their front page and status 200, so a page is refused, unless `isGenuine` vouches for it.
 */
export async function download(
  url: URL,
  subject: string,
  transfer: Transfer,
  isGenuine?: (bytes: Bytes) => boolean,
): Promise<{ bytes: Bytes; url: string }> {
  try {
    const response = await fetch(url, { signal: transfer.signal });
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    const bytes = await readBody(response, transfer);
    const isCalledHtml = /html/i.test(response.headers.get('content-type') ?? '');
    if (!isGenuine?.(bytes) && isWebPage(bytes, isCalledHtml)) throw new Error('the server sent a web page instead');
    return { bytes, url: response.url || url.href };
  } catch (cause) {
    throw new Error(
      `${subject} could not be fetched from ${url.href} (${reasonOf(cause)}). ` +
        'Check the path and, for another origin, its CORS headers.',
      { cause },
    );
  }
}
