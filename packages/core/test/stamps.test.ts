import { expect, it, vi } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { createStamps } from '../src/draw/stamps.ts';
import { useSimd } from '../src/simd/simd.ts';
import { faster } from '../src/support/faster.ts';

const [COUNT, VERTEX_BITS] = [2 ** 14, 5];

it.each(['JavaScript', 'WebAssembly'])(
  'in %s, pressing packs each mesh in order, up to the first that it may not',
  (language) => {
    if (language === 'WebAssembly') useSimd();
    const kernel = faster.press && vi.spyOn(faster, 'press');
    const random = createRandom(6);
    const looks = new Uint16Array(COUNT);
    const stream = { words: new Uint32Array(COUNT * 12 + 99), wordCount: 0 };
    const stamps = createStamps(stream, { looks });
    for (let round = 0; round < 40; round++) {
      const entities = looks.reduce((list, _, i) => ((list[i] = random.integer(COUNT)), list), new Uint32Array(COUNT));
      const known = [2, 3, 700]
        .slice(round % 3)
        .map((look) => [look, Int32Array.from({ length: 4 + 4 * random.integer(3) }, () => random.integer(64))]);
      looks.forEach((_, entity) => (looks[entity] = random.pick(known)[0]));
      // A look that only an earlier round has had, the last word, the last entity, or the end stops it.
      if (round % 4 === 0) looks[entities[9000]] = round % 3 ? 2 : 0;
      const [lastWord, lastEntity] = [round % 4 === 1 ? 30_000 : COUNT * 12, round % 4 === 2 ? COUNT - 3 : COUNT];
      stamps.begin(entities, COUNT - 5, lastEntity, VERTEX_BITS);
      stamps.forget();
      for (const [look, stamp] of known) stamps.note(look, stamp, stamp.length / 2);

      const expected = [];
      let next = 3;
      for (; next < COUNT - 5 && expected.length <= lastWord && entities[next] <= lastEntity; next++) {
        const stamp = new Map(known).get(looks[entities[next]]);
        if (!stamp) break;
        for (const word of stamp) expected.push(entities[next] * 2 ** (VERTEX_BITS + 1) + word);
      }
      const run = { triangles: 0 };
      stream.wordCount = 0;
      expect([stamps.press(run, 3, lastWord), run.triangles]).toEqual([next, expected.length / 2]);
      expect(stream.words.subarray(0, stream.wordCount).join()).toBe(expected.join());
    }
    expect(kernel?.mock.calls.length > 30).toBe(language === 'WebAssembly');
  },
);
