export type Column = Float64Array | Float32Array | Int32Array | Uint32Array | Uint16Array | Uint8Array;

/** Entities are stored, watched and uploaded in blocks of this many ids. */
export const BLOCK_SIZE = 256;

/** A modest factor, because the slack is paid for by every per-entity array at once. */
export const GROWTH = 1.0625;

export const roomFor = (length: number): number => Math.ceil((length * GROWTH) / BLOCK_SIZE) * BLOCK_SIZE;

/** A copy of `array` at another length. */
export function resized<T extends Column>(array: T, length: number): T {
  const copy = new (array.constructor as new (length: number) => T)(length);
  copy.set(length < array.length ? array.subarray(0, length) : array);
  return copy;
}

/** `array` itself if it has `length` items, else a longer copy with some room to spare. */
export const grown = <T extends Column>(array: T, length: number): T =>
  array.length >= length ? array : resized(array, roomFor(length));

/** The start of `array`'s buffer at another length; or, if that is too short, of a new one with room to grow. */
export function withLength<T extends Column>(array: T, length: number): T {
  const Type = array.constructor as new (buffer: ArrayBufferLike, offset: number, length: number) => T;
  const bytes = length * array.BYTES_PER_ELEMENT;
  return new Type(bytes <= array.buffer.byteLength ? array.buffer : new ArrayBuffer(Math.ceil(bytes * 1.5)), 0, length);
}
