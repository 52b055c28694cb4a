import type { Table } from '../../gpu/table.ts';
import { BLOCK_SIZE } from '../../support/arrays.ts';
import { checkInteger } from '../../support/errors.ts';

const CHUNK_TEXELS = 256;

/** Room in a table for rows of any length. They last until their entity's block is styled again. */
export interface Rows {
  /** Frees the rows of the block that starts here. New rows belong to it. */
  begin(start: number): void;
  /** Returns the address of the first texel, which is never 0. The table's arrays may be replaced. */
  take(texels: number): number;
}

export function createRows(table: Table): Rows {
  const chunksByBlock: number[][] = [];
  const freeChunks: number[] = [];
  let chunkCount = 1;
  let own: number[] = [];
  let next = 0;
  let end = 0;

  function addChunk(texels: number): void {
    checkInteger('The texels of a row', texels, 1, CHUNK_TEXELS);
    const chunk = freeChunks.pop() ?? chunkCount++;
    own.push(chunk);
    next = chunk * CHUNK_TEXELS;
    end = next + CHUNK_TEXELS;
    table.touch(next, end);
  }

  return {
    begin(start) {
      own = chunksByBlock[start / BLOCK_SIZE] ??= [];
      while (own.length > 0) freeChunks.push(own.pop()!);
      next = end = 0;
    },
    take(texels) {
      if (next + texels > end) addChunk(texels);
      next += texels;
      return next - texels;
    },
  };
}
