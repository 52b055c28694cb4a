import type { Scene } from '@pellucid/core/plugin';

/** A run of texels in the heap. */
export interface Span {
  readonly address: number;
  readonly length: number;
}

/** All that the vertex shader needs shares one table, since a device may have no sampler to spare for a second. */
export interface Heap {
  readonly table: ReturnType<Scene['createTable']>;
  /** Its texels are zero. Its address is never 0, which stands for none. */
  take(length: number): Span;
  /** Takes room for a copy of these texels. */
  store(words: Uint32Array): Span;
  free(span: Span): void;
}

export function createHeap(table: Heap['table']): Heap {
  /** In order of address. The last has no end. */
  const holes = [{ from: 1, to: Infinity }];

  function take(length: number): Span {
    const hole = holes.find(({ from, to }) => to - from >= length)!;
    const address = hole.from;
    hole.from += length;
    if (hole.from === hole.to) holes.splice(holes.indexOf(hole), 1);
    table.touch(address, address + length);
    table.words.fill(0, address * 4, (address + length) * 4);
    return { address, length };
  }

  return {
    table,
    take,
    store(words) {
      const span = take(words.length / 4);
      table.words.set(words, span.address * 4);
      return span;
    },
    free({ address, length }) {
      if (length === 0) return;
      const next = holes.findIndex(({ from }) => from > address);
      const first = holes[next - 1]?.to === address ? next - 1 : next;
      const last = holes[next].from === address + length ? next : next - 1;
      const from = first < next ? holes[first].from : address;
      holes.splice(first, last - first + 1, { from, to: last === next ? holes[next].to : address + length });
    },
  };
}
