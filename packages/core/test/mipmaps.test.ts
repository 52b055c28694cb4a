import { mipChain } from '@pellucid/core/plugin';
import { expect, it } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';

const mean = (data) => data.reduce((sum, value) => sum + value, 0) / data.length;

it('keeps the average at every level, whatever the size', () => {
  for (let seed = 0; seed < 30; seed++) {
    const random = createRandom(seed);
    const [width, height] = [1 + random.integer(70), 1 + random.integer(70)];
    const data = Uint8Array.from({ length: width * height * 4 }, () => random.integer(256));
    const levels = mipChain({ width, height, data });
    expect([levels.at(-1).width, levels.at(-1).height]).toEqual([1, 1]);
    levels.forEach((level, i) => {
      expect([level.width, level.height]).toEqual([Math.max(1, width >> i), Math.max(1, height >> i)]);
      expect(mean(level.data)).toBeCloseTo(mean(data), 2);
    });
  }
});
