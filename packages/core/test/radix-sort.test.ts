import { beforeAll, describe, expect, it } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { useSimd } from '../src/simd/simd.ts';
import { faster } from '../src/support/faster.ts';
import { createRadixSort } from '../src/support/radix-sort.ts';

const SPECIAL = [0, -0, Infinity, -Infinity, 1e-45, -1e-45, 3.4e38, -3.4e38, 1, -1, 1 + 2 ** -23];
const SIZES = [0, 1, 2, 47, 48, 100, 1500, 2047, 2049, 2050, 6000];

const KEY_KINDS = {
  'any floats': [Float32Array, (random) => random.between(-1, 1) * 10 ** random.between(-30, 30)],
  'many ties': [Float32Array, (random) => random.integer(5) - 2],
  'zeros, infinities and extremes': [Float32Array, (random) => random.pick(SPECIAL)],
  'neighbouring floats': [Float32Array, (random) => 1000 + random.integer(8) * 2 ** -14],
  'one key': [Float32Array, () => 7],
  integers: [Int32Array, (random) => random.pick([-(2 ** 31), 2 ** 31 - 1, 0, random.integer(2 ** 32) - 2 ** 31])],
};

describe.each(['JavaScript', 'WebAssembly'])('the radix sort, in %s', (language) => {
  const sort = createRadixSort();
  if (language === 'WebAssembly') {
    beforeAll(useSimd);
    it('runs there', () => expect(faster.sort(Uint32Array.of(1, 2), Int32Array.of(2, 1), 2)).toBe(true));
  }

  it.each(Object.entries(KEY_KINDS))('agrees with a stable comparison sort on %s', (_, [Keys, nextKey]) => {
    for (let seed = 0; seed < 3 * SIZES.length; seed++) {
      const random = createRandom(seed);
      const count = SIZES[seed % SIZES.length];
      const keys = Keys.from({ length: count }, () => nextKey(random));
      const items = Uint32Array.from({ length: count }, (_item, i) => i);
      const expected = Array.from(items).sort((a, b) => Number(keys[a] > keys[b]) - Number(keys[a] < keys[b]));
      sort(items, keys, count);
      expect(Array.from(items).join(), `seed ${seed}`).toBe(expected.join());
    }
  });

  it('leaves what lies past the count alone', () => {
    const items = Uint32Array.from({ length: 200 }, (_, i) => i);
    sort(
      items,
      Float32Array.from(items, (i) => -i),
      100,
    );
    expect([items[0], items[99], items[100], items[199]]).toEqual([99, 0, 100, 199]);
  });
});
