import type { Device } from '../gpu/device.ts';
import { type Table, createTable } from '../gpu/table.ts';
import { VERTEX_WORDS } from './geometry-data.ts';

/** The vertices of many geometries in one table, so that a single draw can fetch from any of them. */
export interface VertexPool {
  readonly table: Table;
  /** Returns the address of the first vertex. */
  add(vertices: Float32Array): number;
  remove(address: number, vertexCount: number): void;
}

export function createVertexPool(device: Device): VertexPool {
  const table = createTable(device, VERTEX_WORDS / 4);
  /** Free ranges in order of address. The last one is endless. */
  const gaps = [{ start: 0, end: Infinity }];

  function joinWithNext(index: number): void {
    if (index >= 0 && gaps[index].end === gaps[index + 1].start) gaps[index].end = gaps.splice(index + 1, 1)[0].end;
  }

  return {
    table,
    add(vertices) {
      const count = vertices.length / VERTEX_WORDS;
      const index = gaps.findIndex(({ start, end }) => end - start >= count);
      const address = gaps[index].start;
      gaps[index].start += count;
      if (gaps[index].start === gaps[index].end) gaps.splice(index, 1);
      table.touch(address, address + count);
      // As integers, since packed colours can look like NaNs, whose bits a copy of floats need not keep.
      table.words.set(new Uint32Array(vertices.buffer, 0, vertices.length), address * VERTEX_WORDS);
      return address;
    },
    remove(address, vertexCount) {
      if (vertexCount === 0) return;
      const index = gaps.findIndex(({ start }) => start > address);
      gaps.splice(index, 0, { start: address, end: address + vertexCount });
      joinWithNext(index);
      joinWithNext(index - 1);
    },
  };
}
