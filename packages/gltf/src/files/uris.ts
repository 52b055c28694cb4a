import { damaged, shorten } from '../errors.ts';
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

/** Escapes a path that an exporter wrote as it stands on disk. */
export const escapePath = (path: string): string => path.split(/[/\\]/).map(encodeURIComponent).join('/');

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
