import { damaged, shorten } from '../support/errors.ts';
import type { Bytes } from './download.ts';

export const isDataUri = (uri: string): boolean => /^data:/i.test(uri);

/** Undoes percent escapes, and leaves alone a `%` that is only part of a name. */
export function unescapeUri(uri: string): string {
  return uri.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

const WINDOWS_PATH = /^([a-z]:[/\\]|\\\\)/i;
const OTHER_DISK_PATH = /^(file:|\/(Users|home)\/)/i;
const SCHEME = /^[a-z][\w+.-]+:/i;
/** How much of a path from the exporter's disk is looked for beside the model: a name, and up to two folders. */
const MAX_SEGMENTS = 3;

const segmentsOf = (path: string): string[] => path.split(/[/\\]/).map(encodeURIComponent);

/** The URLs that a URI may mean, the likeliest first. Exporters write paths as they stand on disk, escaped or not. */
export function spellingsOf(uri: string): string[] {
  const path = unescapeUri(uri);
  const segments = segmentsOf(path).filter(Boolean);
  const endings = segments.map((_, start) => segments.slice(start).join('/')).slice(-MAX_SEGMENTS);
  const relativeEndings = endings.filter((ending) => !/^(\w|file)%3A/i.test(ending));
  if (WINDOWS_PATH.test(path)) return relativeEndings.length > 0 ? relativeEndings : [uri];
  if (OTHER_DISK_PATH.test(path)) return [uri, ...relativeEndings];
  if (SCHEME.test(uri) || !/[%#?\\]/.test(uri)) return [uri];
  // Unescaped, "tile #2.png" means just that.
  const escaped = [path, uri].map((spelling) => segmentsOf(spelling).join('/'));
  return [...new Set([uri, ...escaped, ...(path.includes('\\') ? endings.slice(-1) : [])])];
}

/** Decoded here and not by `fetch`, which a Content Security Policy may forbid for data URIs. */
export function decodeDataUri(uri: string): Bytes {
  const comma = uri.indexOf(',');
  let text = uri.slice(comma + 1).replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  try {
    if (/;base64$/i.test(uri.slice(0, comma))) text = atob(text);
  } catch (cause) {
    throw damaged(`the URI "${shorten(uri)}" is not valid base64`, cause);
  }
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
