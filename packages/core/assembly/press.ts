// AssemblyScript: the loop of ../src/draw/stamps.ts. Addresses and sizes are in bytes.

/** For each look, the table has where its stamp starts and ends, and its triangles. Without a stamp all are 0. */
const ROW: usize = 12;

/**
 * Packs the entities from `from` on, into `out`, until one has no stamp or a limit is passed. Leaves three numbers at
 * address 0: where it stopped reading, where it stopped writing, and the triangles.
 */
export function press(
  from: usize,
  end: usize,
  looks: usize,
  table: usize,
  out: usize,
  lastOut: usize,
  lastEntity: u32,
  entityShift: i32,
): void {
  let triangles: u32 = 0;
  for (; from < end && out <= lastOut; from += 4) {
    const entity = load<u32>(from);
    const row = table + ROW * load<u16>(looks + entity * 2);
    const stampEnd = load<usize>(row, 4);
    if (stampEnd === 0 || entity > lastEntity) break;
    const base = i32x4.splat(entity << entityShift);
    for (let stamp = load<usize>(row); stamp < stampEnd; stamp += 16, out += 16) {
      v128.store(out, v128.or(base, v128.load(stamp)));
    }
    triangles += load<u32>(row, 8);
  }
  store<usize>(0, from);
  store<usize>(4, out);
  store<u32>(8, triangles);
}
