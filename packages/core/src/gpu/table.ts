import { GROWTH, grown } from '../support/arrays.ts';
import type { Device } from './device.ts';
import { type Image, OutOfMemoryError, RETRY_MS } from './images.ts';
import type { Uploadable } from './uniforms.ts';

/** The widest texture that every WebGL2 device takes. */
export const TABLE_WIDTH = 2048;
const WORDS_PER_ROW = TABLE_WIDTH * 4;
/** The share of a refused image's rows that is asked for next. */
const STEP_DOWN = 0.75;

/** An array of fixed-size items, mirrored in a texture for vertex shaders to fetch. A texel is four 32-bit words. */
export interface Table extends Uploadable {
  /** Views of the same memory, replaced when it grows. */
  floats: Float32Array;
  words: Uint32Array;
  shorts: Uint16Array;
  bytes: Uint8Array;
  /** Makes room for the items from `start` up to `end`, and has them uploaded before the next draw. */
  touch(start: number, end: number): void;
  /** @internal Told of the texels that are touched, from the first up to the last. */
  onTouch?: (start: number, end: number) => void;
  /** @internal How often it has been touched while `isAccountedFor` did not hold. */
  looseEdits: number;
  /** @internal How many items the GPU has room for. It never falls while the context lasts. */
  room(): number;
}

export function createTable(device: Device, texelsPerItem: number, isAccountedFor = (): boolean => false): Table {
  let isStale = new Uint8Array(0);
  let hasStaleRows = false;

  const mirror = device.lazy((): { image?: Image; retryAt: number } => ({ retryAt: 0 }));

  /** The tallest image that the GPU grants, up to the table's size. The old one goes only once there is a new one. */
  function fit(): Image {
    reserve(1);
    const { gpu } = device;
    const made = mirror.get();
    const held = made.image?.height ?? 0;
    const rows = table.words.length / WORDS_PER_ROW;
    if (held === rows || performance.now() < made.retryAt) return made.image!;
    for (let height = Math.min(rows, gpu.limits.textureSize); height > held; height = Math.floor(height * STEP_DOWN)) {
      try {
        const image = gpu.images.create({ format: 'rgba32ui', width: TABLE_WIDTH, height });
        if (made.image) gpu.images.destroy(made.image);
        made.image = image;
        isStale.fill(1);
        hasStaleRows = true;
        break;
      } catch (error) {
        if (!(error instanceof OutOfMemoryError)) throw error;
      }
    }
    if (made.image!.height < rows) {
      made.retryAt = performance.now() + RETRY_MS;
      device.noteRefusal();
    }
    return made.image!;
  }

  function reserve(rows: number): void {
    if (rows * WORDS_PER_ROW <= table.words.length) return;
    const words = new Uint32Array(Math.ceil(rows * GROWTH) * WORDS_PER_ROW);
    words.set(table.words);
    Object.assign(table, viewsOf(words));
    isStale = grown(isStale, words.length / WORDS_PER_ROW);
  }

  function uploadStaleRows(image: Image): void {
    isStale.fill(0, image.height);
    for (let first = isStale.indexOf(1); first >= 0; first = isStale.indexOf(1, first)) {
      let end = first;
      while (isStale[end]) end++;
      const rows = table.words.subarray(first * WORDS_PER_ROW, end * WORDS_PER_ROW);
      device.gpu.images.write(image, { x: 0, y: first, width: TABLE_WIDTH, height: end - first }, rows);
      isStale.fill(0, first, end);
    }
    hasStaleRows = false;
  }

  const table: Table = {
    ...viewsOf(new Uint32Array(0)),
    looseEdits: 0,
    touch(start, end) {
      if (!isAccountedFor()) table.looseEdits++;
      const endRow = Math.ceil((end * texelsPerItem) / TABLE_WIDTH);
      reserve(endRow);
      for (let row = Math.floor((start * texelsPerItem) / TABLE_WIDTH); row < endRow; row++) isStale[row] = 1;
      hasStaleRows = true;
      table.onTouch?.(start * texelsPerItem, end * texelsPerItem);
    },
    room: () => (fit().height * TABLE_WIDTH) / texelsPerItem,
    upload() {
      const image = fit();
      if (hasStaleRows) uploadStaleRows(image);
      return image;
    },
  };
  return table;
}

const viewsOf = (words: Uint32Array): Pick<Table, 'floats' | 'words' | 'shorts' | 'bytes'> => ({
  words,
  floats: new Float32Array(words.buffer),
  shorts: new Uint16Array(words.buffer),
  bytes: new Uint8Array(words.buffer),
});
