import { panoramaFor } from './limits.ts';
import { type Panorama, addRow } from './panorama.ts';

const MAX_HEADER_BYTES = 2 ** 16;
/** By exponent. Beyond the last that counts, sums of light would overflow. */
const SCALES = Float32Array.from({ length: 256 }, (_, exponent) =>
  exponent ? 2 ** (Math.min(exponent, 168) - 136) : 0,
);

/** Text editors leave a byte order mark, which the decoder drops, or blank lines before the signature. */
export const isRadiance = (bytes: Uint8Array): boolean =>
  /^\s*#\?/.test(new TextDecoder().decode(bytes.subarray(0, 256)));

function damaged(reason: string): never {
  throw new Error(`${reason}. Download or export it again.`);
}

interface Header {
  width: number;
  height: number;
  isBottomUp: boolean;
  isRightToLeft: boolean;
  length: number;
}

function readHeader(bytes: Uint8Array): Header {
  const text = new TextDecoder('latin1').decode(bytes.subarray(0, MAX_HEADER_BYTES));
  // One blank line should end the header, but files have several or none. The size is always its last line.
  const end = /\n[ \t]*([-+][XY] .*)\r?\n/.exec(text) ?? damaged('its Radiance header does not give its size');
  const format = /^FORMAT=\s*(\S{1,40})/m.exec(text.slice(0, end.index))?.[1] ?? '32-bit_rle_rgbe';
  if (format !== '32-bit_rle_rgbe') throw new Error(`its format is ${format}. Export it as RGBE.`);
  if (/^[-+]X/.test(end[1])) throw new Error('it is stored column by column. Export it in rows.');
  const size = /^([-+])Y +0*([1-9]\d*) +([-+])X +0*([1-9]\d*)\s*$/.exec(end[1]) ?? damaged('it does not give its size');
  return {
    width: Number(size[4]),
    height: Number(size[2]),
    isBottomUp: size[1] === '+',
    isRightToLeft: size[3] === '-',
    length: end.index + end[0].length,
  };
}

/** Each channel by itself, in runs. Like `readTexels`, it returns where it stopped, or −1 if a run is wrong. */
function readChannels(bytes: Uint8Array, at: number, texels: Uint8Array): number {
  for (let channel = 0; channel < 4; channel++) {
    for (let to = channel; to < texels.length;) {
      if (at >= bytes.length) return Infinity;
      const isRun = bytes[at] > 128;
      const count = bytes[at++] - (isRun ? 128 : 0);
      if (count === 0 || to + (count - 1) * 4 >= texels.length) return -1;
      for (let i = 0; i < count; i++, to += 4) texels[to] = bytes[isRun ? at : at + i];
      at += isRun ? 1 : count;
    }
  }
  return at;
}

/** Whole texels. One of 1, 1, 1 repeats the last, and several of those give the digits of a larger count. */
function readTexels(bytes: Uint8Array, at: number, texels: Uint8Array): number {
  for (let to = 0, digit = 1; to < texels.length; at += 4) {
    if (at + 4 > bytes.length) return Infinity;
    const repeats = to > 0 && bytes[at] === 1 && bytes[at + 1] === 1 && bytes[at + 2] === 1;
    const end = to + (repeats ? bytes[at + 3] * digit : 1) * 4;
    if (!(end <= texels.length)) return -1;
    for (; to < end; to++) texels[to] = repeats ? texels[to - 4] : bytes[at + (to & 3)];
    digit = repeats ? digit * 256 : 1;
  }
  return at;
}

/** Reads a Radiance .hdr file. Its `EXPOSURE` is left as it was applied, as other engines leave it. */
export function readRadiance(bytes: Uint8Array): Panorama {
  const { width, height, isBottomUp, isRightToLeft, length } = readHeader(bytes);
  const panorama = panoramaFor(width, height);
  const texels = new Uint8Array(width * 4);
  const row = new Float32Array(width * 3);
  for (let y = 0, at = length; y < height; y++) {
    const isInChannels = width >= 8 && bytes[at] === 2 && bytes[at + 1] === 2 && bytes[at + 2] < 128;
    const hasWrongWidth = isInChannels && bytes[at + 2] * 256 + bytes[at + 3] !== width;
    at = hasWrongWidth ? -1 : isInChannels ? readChannels(bytes, at + 4, texels) : readTexels(bytes, at, texels);
    if (at < 0) damaged(`row ${y + 1} of ${height} is damaged`);
    if (at > bytes.length) damaged(`it is cut short in row ${y + 1} of ${height}`);
    for (let x = 0; x < width; x++) {
      const from = (isRightToLeft ? width - 1 - x : x) * 4;
      for (let k = 0; k < 3; k++) row[x * 3 + k] = texels[from + k] * SCALES[texels[from + 3]];
    }
    addRow(panorama, row, isBottomUp ? height - 1 - y : y, height);
  }
  return panorama;
}
