// AssemblyScript: the radix sort of ../src/support/radix-sort.ts. Addresses and sizes are in bytes.

/** An item and its key lie side by side, so that moving them touches one line of the cache. */
const PAIR: usize = 8;

let least: i32 = 0;
let most: i32 = 0;

/** Weaves items and keys into pairs, four at a time, with a float's bits turned into an integer of the same order. */
function pairUp(items: usize, keys: usize, pairs: usize, count: usize, areFloats: bool): void {
  let lows = i32x4.splat(i32.MAX_VALUE);
  let highs = i32x4.splat(i32.MIN_VALUE);
  for (let at: usize = 0; at < count * 4; at += 16) {
    let key = v128.load(keys + at);
    if (areFloats) {
      const negative = i32x4.shr_s(key, 31);
      key = i32x4.sub(v128.xor(v128.and(key, i32x4.splat(i32.MAX_VALUE)), negative), negative);
    }
    lows = i32x4.min_s(lows, key);
    highs = i32x4.max_s(highs, key);
    const item = v128.load(items + at);
    v128.store(pairs + at * 2, i32x4.shuffle(item, key, 0, 4, 1, 5));
    v128.store(pairs + at * 2, i32x4.shuffle(item, key, 2, 6, 3, 7), 16);
  }
  lows = i32x4.min_s(lows, i32x4.shuffle(lows, lows, 2, 3, 0, 1));
  highs = i32x4.max_s(highs, i32x4.shuffle(highs, highs, 2, 3, 0, 1));
  least = min(i32x4.extract_lane(lows, 0), i32x4.extract_lane(lows, 1));
  most = max(i32x4.extract_lane(highs, 0), i32x4.extract_lane(highs, 1));
}

/** The histogram is at address 0. The last pass writes the items alone. */
function sortByDigit(from: usize, to: usize, count: usize, shift: u32, mask: u32, isLast: bool): void {
  const end = from + count * PAIR;
  const base = least;
  const size: usize = isLast ? 4 : PAIR;
  memory.fill(0, 0, (mask + 1) * 4);
  for (let at = from; at < end; at += PAIR) {
    const slot = (((load<u32>(at, 4) - base) >> shift) & mask) * 4;
    store<usize>(slot, load<usize>(slot) + size);
  }
  for (let slot: usize = 0, next = to; slot <= mask * 4; slot += 4) {
    const bytes = load<usize>(slot);
    store<usize>(slot, next);
    next += bytes;
  }
  for (let at = from; at < end; at += PAIR) {
    const slot = (((load<u32>(at, 4) - base) >> shift) & mask) * 4;
    const place = load<usize>(slot);
    store<usize>(slot, place + size);
    if (isLast) store<u32>(place, load<u32>(at));
    else store<u64>(place, load<u64>(at));
  }
}

/** Items, keys, and room for pairs follow each other, each for `room` of them. Returns where the sorted items are. */
export function sort(items: usize, count: usize, room: usize, areFloats: bool): usize {
  let from = items + room * PAIR;
  let to = items;
  pairUp(items, items + room * 4, from, count, areFloats);
  const bits: u32 = 32 - clz<u32>(most - least);
  if (bits === 0) return items;
  const passes = (bits + 11) / 12;
  const digitBits = (bits + passes - 1) / passes;
  for (let pass: u32 = 0; pass < passes; pass++) {
    sortByDigit(from, to, count, pass * digitBits, (1 << digitBits) - 1, pass === passes - 1);
    const filled = to;
    to = from;
    from = filled;
  }
  return from;
}
