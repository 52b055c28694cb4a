import { box, sphere } from '@pellucid/core';
import { BLEND_PRESETS } from '@pellucid/render-transparency';
import { describe, expect, it } from 'vitest';
import { randomGameScene } from '../../../test-kit/game-scenes.ts';
import { createJudge } from '../../../test-kit/judge.ts';
import { runLength } from '../../../test-kit/length.ts';
import { createRandom } from '../../../test-kit/random.ts';
import { BLUE, RED, countDifferences, createStage } from '../../../test-kit/stage.ts';
import { HARD_SCENES, randomTangle } from '../../../test-kit/tangles.ts';

const EVERY_PRESET = ['alpha', 'alpha', 'alpha', ...BLEND_PRESETS];

describe('against the CPU reference', () => {
  it('sorted gets every hard scene wrong, which shows that the comparison can fail', () => {
    const judge = createJudge({ technique: 'sorted' });
    for (const [name, scene] of Object.entries(HARD_SCENES)) {
      const { judged, wrong } = judge(name, scene);
      expect(wrong / judged, name).toBeGreaterThan(0.03);
    }
  });

  it.each(['peel', 'dual-peel', 'a-buffer', 'exact'])('%s gets the hard scenes right', (technique) => {
    const judge = createJudge({ technique });
    for (const [name, scene] of Object.entries(HARD_SCENES)) expect(judge(name, scene).wrong, name).toBe(0);
  });

  it.each([
    ['exact', runLength(25, 120)],
    ['peel', runLength(10, 30)],
    ['a-buffer', runLength(10, 30)],
  ])('%s gets %i random tangles right, with every preset', (technique, count) => {
    const judge = createJudge({ technique });
    let total = 0;
    for (let seed = 0; seed < count; seed++) {
      const { judged, wrong } = judge(seed, randomTangle(seed, { blends: EVERY_PRESET }));
      expect.soft(wrong, `seed ${seed}`).toBe(0);
      total += judged;
    }
    expect(total / count).toBeGreaterThan(1000);
  });

  it.each([
    ['exact', Number(import.meta.env.VITE_SEEDS ?? runLength(15, 60))],
    ['peel', runLength(6, 12)],
    ['a-buffer', runLength(6, 12)],
  ])('%s gets %i random scenes right that mix in fades, crowds, waves and far places', (technique, count) => {
    const judge = createJudge({ technique, size: 64 });
    let total = 0;
    for (let seed = 0; seed < count; seed++) {
      const { judged, wrong } = judge(`game ${seed}`, randomGameScene(seed, { blends: EVERY_PRESET, size: 64 }));
      expect.soft(wrong, `seed ${seed}`).toBe(0);
      total += judged;
    }
    expect(total / count).toBeGreaterThan(500);
  });
});

describe('exact', () => {
  function compareWithSorted(populate) {
    const stage = createStage({ size: 128 });
    populate(stage);
    const [sorted, exact] = ['sorted', 'exact'].map((technique) => {
      stage.engine.transparency.technique = technique;
      return { picture: stage.draw(), drawCalls: stage.engine.stats.drawCalls, ...stage.engine.transparency.stats };
    });
    return { sorted, exact };
  }

  const UNTANGLED = {
    'solids that overlap only on the screen': ({ engine, pane, square }) => {
      const random = createRandom(1);
      const geometries = [
        square,
        ...[box({ width: 2 }), sphere({ radius: 1, segments: 8 })].map(engine.createGeometry),
      ];
      for (let i = 0; i < 1000; i++) {
        const position = [(i % 10) - 4.5, (Math.floor(i / 10) % 10) - 4.5, -4 - Math.floor(i / 100)];
        const Mesh = { geometry: random.pick(geometries), doubleSided: random.chance(0.5) };
        pane(
          0,
          random.color(),
          { opacity: 0.5 },
          { Transform: { position, rotation: random.rotation(), scale: 0.3 }, Mesh },
        );
      }
    },
    'a deep stack of billboards': ({ pane }) => {
      const random = createRandom(2);
      for (let i = 0; i < 500; i++)
        pane(-3 - random.next(), random.color(), { opacity: 0.1 }, { Billboard: { roll: i } });
    },
    'sprites in one plane': ({ pane }) => {
      for (let i = 0; i < 300; i++) pane(-3, createRandom(i).color(), { opacity: 0.3 });
    },
    'crossing additive sparks': ({ pane }) => {
      for (let i = 0; i < 200; i++)
        pane(-3, RED, { opacity: 1 / 255, blend: 'additive' }, { Transform: { rotation: createRandom(i).rotation() } });
    },
  };

  it.each(Object.entries(UNTANGLED))('adds no draw call for %s', (_, populate) => {
    const { sorted, exact } = compareWithSorted(populate);
    expect(exact).toMatchObject({ drawCalls: sorted.drawCalls, tangled: 0 });
    expect(countDifferences(exact.picture, sorted.picture, 1)).toBe(0);
  });

  it('resolves only the tangle, and many small ones in the same passes', () => {
    const withPairs = (count) =>
      compareWithSorted(({ pane }) => {
        for (let i = 0; i < 50; i++) {
          const position = [(i % 10) * 2 - 9, Math.floor(i / 10) * 2 - 4, -10];
          const place = (turn) => ({ Transform: { position, scale: 0.5, rotation: [turn, 0, 0, 1] } });
          pane(0, RED, { opacity: 0.5 }, place(0.3));
          if (i < count) pane(0, BLUE, { opacity: 0.5 }, place(-0.3));
        }
      }).exact;
    const [one, many] = [1, 40].map(withPairs);
    expect([one.tangled, many.tangled]).toEqual([2, 80]);
    expect(many.drawCalls).toBeLessThanOrEqual(one.drawCalls);
  });
});
