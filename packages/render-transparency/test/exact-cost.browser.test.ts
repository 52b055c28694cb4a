import { torusKnot } from '@pellucid/core';
import { describe, expect, it, vi } from 'vitest';
import { onlyOnWebGl } from '../../../test-kit/backend.ts';
import { BALL, crowd, fromAbove, leaves, smoke, water, waves } from '../../../test-kit/game-scenes.ts';
import { createJudge } from '../../../test-kit/judge.ts';
import { createRandom } from '../../../test-kit/random.ts';
import { BLUE, WHITE, countDifferences } from '../../../test-kit/stage.ts';
import { SHAPES, glass, spawnScene } from '../../../test-kit/tangles.ts';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

function createMeter(size = 64) {
  const { engine, draw } = createJudge({ size });
  function shoot(technique, budget = Infinity) {
    Object.assign(engine.transparency, { technique, budget });
    return { picture: draw(), ...engine.stats, ...engine.transparency.stats };
  }
  /** Draws a scene, and gives its triangles as a multiple of sorted's. */
  function measure(objects, { budget, position } = {}) {
    const scene = fromAbove(objects);
    const remove = spawnScene(engine, { ...scene, camera: { ...scene.camera, ...(position && { position }) } });
    const [sorted, exact] = [shoot('sorted'), shoot('exact', budget)];
    remove();
    return { ...exact, sorted, cost: exact.triangles / sorted.triangles };
  }
  return { engine, shoot, measure };
}

describe('the cost of exact', () => {
  it('is one draw for parallel sheets, however many, and little more for two kinds', () => {
    const { measure } = createMeter();
    const row = (count, more) =>
      times(count, (i) =>
        glass(SHAPES.pane, WHITE, { opacity: 0.02, position: [0, 0, i / 500], scale: [0.4, 0.4, 1], ...more }),
      );
    const aside = smoke(300).map((puff) => ({
      ...puff,
      position: puff.position.map((value, k) => value / 3 + [-1.4, 0, 0][k]),
      scale: [0.1, 0.1, 1],
    }));
    for (const count of [31, 32, 97, 400]) {
      const upright = row(count, { billboard: 'upright' });
      for (const objects of [upright, row(count)])
        expect(measure(objects), `${count}`).toMatchObject({ drawCalls: 1, tangled: 0 });
      expect(measure([...aside, ...upright]).cost, `${count} beside smoke`).toBeLessThan(1.5);
    }
  });

  it('stays small for a crowd with a few intruders, at every count and from every side', () => {
    const { measure } = createMeter();
    for (const intruder of [glass(BALL, BLUE), water(0.6), water(20), waves(4)]) {
      for (const count of [20, 33, 130, 1500]) {
        for (const position of [
          [1.5, 1.6, 5],
          [-3, -2, 3],
          [0.2, 4, 1],
        ]) {
          const { cost, drawCalls, approximatedLayers } = measure([intruder, ...smoke(count)], { position });
          expect(cost, `${count} from ${position}`).toBeLessThan(count > 1000 ? 4 : 10);
          expect(drawCalls).toBeLessThan(30);
          expect(approximatedLayers).toBe(0);
        }
      }
    }
  });

  it('rises by steps as a stack of solid plates outgrows the tests of pairs', () => {
    const { measure } = createMeter();
    const plates = (count) =>
      times(count, (i) =>
        glass(SHAPES.box, WHITE, {
          opacity: 0.02,
          doubleSided: false,
          position: [0, 0, i / 400],
          scale: [2, 2, 0.001],
        }),
      );
    const costs = [127, 128, 129, 130, 131, 132].map((count) => measure(plates(count)).cost);
    expect(costs[0]).toBe(1);
    costs.slice(1).forEach((cost, i) => expect(cost - costs[i]).toBeLessThan(1.5));
  });

  it('shares its passes among meshes that only overlap themselves', () => {
    const { measure } = createMeter(96);
    const geometry = torusKnot({ segments: 80, sides: 7 });
    const grid = (count) =>
      times(count, (i) =>
        glass(geometry, WHITE, {
          position: [(i % 5) * 0.7 - 1.4, Math.floor(i / 5) * 0.7 - 1.4, 0],
          scale: [0.3, 0.3, 0.3],
        }),
      );
    const [one, many] = [1, 25].map((count) => measure(grid(count)));
    expect(many.drawCalls).toBeLessThan((one.drawCalls * 25) / 4);
  });

  it('stops where nothing more can show', () => {
    onlyOnWebGl('Peeling under `exact`');
    const { measure } = createMeter();
    const heap = (opacity) => {
      const random = createRandom(8);
      return crowd(
        random,
        30,
        () => ({ rotation: random.rotation(), position: random.vector(0.2), doubleSided: true, opacity }),
        1.2,
      );
    };
    const [faint, dense] = [0.05, 0.95].map((opacity) => measure(heap(opacity)));
    expect(dense).toMatchObject({ layers: faint.layers, approximatedLayers: 0 });
    expect(dense.drawCalls).toBeLessThan(12);
    expect(faint.drawCalls).toBeGreaterThan(50);
  });

  it('plans, packs and uploads nothing while nothing moves', () => {
    onlyOnWebGl('WebGL itself');
    const { engine, shoot } = createMeter();
    const fade = { opacity: 0.5 };
    const { camera } = spawnScene(
      engine,
      fromAbove([glass(BALL, BLUE), waves(3), { geometry: SHAPES.ring, color: WHITE, fade }, ...smoke(100)]),
    );
    shoot('exact');
    const first = shoot('exact');
    const uploads = ['bufferData', 'bufferSubData', 'texSubImage2D'].map((name) =>
      vi.spyOn(WebGL2RenderingContext.prototype, name),
    );
    // The count of the waves' layers takes a buffer, but sends no data.
    const sent = () => uploads.flatMap(({ mock }) => mock.calls).filter((call) => call.some(ArrayBuffer.isView)).length;
    expect(countDifferences(shoot('exact').picture, first.picture)).toBe(0);
    expect(sent()).toBe(0);
    engine.set(camera, { Transform: { position: [1.6, 1.6, 5] } });
    shoot('exact');
    expect(sent()).toBeGreaterThan(0);
  });
});

describe('a budget', () => {
  it('is kept, buys a better picture the larger it is, and the statistics say what it left', () => {
    onlyOnWebGl('Peeling under `exact`');
    const { engine, shoot } = createMeter();
    spawnScene(engine, fromAbove([waves(2, { position: [0, -1, 0] }), ...leaves(400)]));
    const [sorted, right] = [shoot('sorted'), shoot('exact')];
    expect(right).toMatchObject({ approximatedLayers: 0, approximated: 0 });
    const errors = [1, 4, 8, 12].map((budget) => {
      const { triangles, picture, approximatedLayers, approximated } = shoot('exact', budget);
      // One triangle may be a pass over the screen.
      expect(triangles - 1).toBeLessThanOrEqual(sorted.triangles * budget);
      expect(Math.min(approximatedLayers, approximated)).toBeGreaterThan(0);
      return countDifferences(picture, right.picture, 8);
    });
    expect(errors).toEqual(errors.toSorted((a, b) => b - a));
    expect(errors[2]).toBeLessThan(countDifferences(sorted.picture, right.picture, 8) / 4);
  });

  it('leaves alone a tangle that fits in it', () => {
    const { measure } = createMeter();
    const objects = [glass(BALL, BLUE), ...smoke(200)];
    const [free, bounded] = [measure(objects), measure(objects, { budget: 4 })];
    expect(bounded).toMatchObject({ approximatedLayers: 0, triangles: free.triangles });
    expect(countDifferences(bounded.picture, free.picture)).toBe(0);
  });

  it('does not make the picture pop as the camera moves', () => {
    const { engine, shoot } = createMeter();
    const { camera } = spawnScene(engine, fromAbove(leaves(300)));
    const jumpsUnder = (technique, budget) => {
      const pictures = times(12, (i) => {
        engine.set(camera, { Transform: { position: [1.5 + i / 200, 1.6, 5], lookAt: [0, 0, 0] } });
        return shoot(technique, budget).picture;
      });
      return Math.max(...pictures.slice(1).map((picture, i) => countDifferences(picture, pictures[i], 12)));
    };
    // Edges move in any case.
    expect(jumpsUnder('exact', 8)).toBeLessThan(jumpsUnder('exact') * 1.25);
  });

  it("can be a camera's own, and is checked", () => {
    onlyOnWebGl('Peeling under `exact`');
    const { engine, shoot } = createMeter();
    const { camera } = spawnScene(engine, fromAbove(leaves(100)));
    engine.set(camera, { TransparencyBudget: { budget: 1 } });
    expect(shoot('exact', 50).triangles).toBe(shoot('sorted').triangles);
    engine.set(camera, { TransparencyBudget: { budget: Infinity } });
    expect(shoot('exact', 1).approximatedLayers).toBe(0);
    for (const budget of [0.5, NaN, '8']) expect(() => (engine.transparency.budget = budget)).toThrow('Give 1 or more');
    expect(() => engine.set(camera, { TransparencyBudget: { budget: 0 } })).toThrow('TransparencyBudget.budget');
  });
});
