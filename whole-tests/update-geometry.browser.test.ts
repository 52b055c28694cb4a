import { picking, quad, sphere, updateGeometry } from '@pellucid/core';
import { describe, expect, it } from 'vitest';
import { BLACK, BLUE, RED, WHITE, countDifferences, createStage, expectColor } from '../test-kit/stage.ts';

const moved = (data, x) => ({ ...data, positions: data.positions.map((value, i) => value + (i % 3 ? 0 : x)) });

describe('updateGeometry', () => {
  it.each(['sorted', 'triangles', 'exact'])(
    'draws as a new geometry would under %s, whatever the counts',
    (technique) => {
      const { engine, pane, draw } = createStage({ technique });
      const geometry = engine.createGeometry(moved(quad(), 100));
      pane(-2.1, BLUE, { opacity: 0.5 });
      const mesh = pane(-2, RED, { opacity: 0.5 }, { Mesh: { geometry } });
      const empty = { positions: [], normals: [], uvs: [], indices: [] };
      const steps = [
        quad(),
        sphere({ segments: 8 }),
        sphere({ segments: 48 }),
        moved(sphere({ segments: 48 }), 1),
        empty,
        quad(),
      ];
      let last = draw();
      for (const data of steps) {
        updateGeometry(engine, geometry, data);
        const updated = draw();
        expect(countDifferences(updated, last)).toBeGreaterThan(4);
        expect(geometry.triangleCount).toBe(data.indices.length / 3);
        const fresh = engine.createGeometry(data);
        engine.set(mesh, { Mesh: { geometry: fresh } });
        expect(countDifferences(updated, draw(), 2)).toBe(0);
        engine.set(mesh, { Mesh: { geometry } });
        fresh.dispose();
        last = draw();
      }
    },
  );

  it('keeps the lists that are left out, and is picked where it now is', () => {
    const { engine, square, pane, draw } = createStage();
    engine.use(picking());
    const mesh = pane(-4, WHITE);
    updateGeometry(engine, square, { colors: Array(4).fill([1, 0, 0, 1]).flat() });
    updateGeometry(engine, square, { positions: moved(quad({ width: 2, height: 2 }), 2).positions });
    expect([engine.pick(32, 32), engine.pick(48, 32).entity]).toEqual([undefined, mesh]);
    const picture = draw();
    expectColor(picture.at(48, 32), RED);
    expectColor(picture.centre, BLACK);
  });

  it('refuses bad input, and changes nothing', () => {
    const { engine, square, pane, draw } = createStage();
    pane(-4, RED);
    const refusals = [
      [{ positions: Array(9).fill(0) }, 'from 4 to 3 vertices. Give its normals and uvs and indices again'],
      [{ positions: Array(12).fill(0), indices: [0, 1, 4] }, 'indices[2] is 4'],
      [{ uvs: [0] }, 'Give 2 for each of 4 vertices'],
      [{ position: [] }, "Did you mean 'positions'"],
    ];
    for (const [changes, message] of refusals) expect(() => updateGeometry(engine, square, changes)).toThrow(message);
    expect(() => updateGeometry(square, {})).toThrow('takes the engine first');
    expect(() => updateGeometry(engine, quad(), {})).toThrow('a result of createGeometry()');
    const remove = engine.addSystem('sort', () => updateGeometry(engine, square, {}));
    expect(() => engine.step()).toThrow('Call it from the update or the transform stage');
    remove();
    expectColor(draw().centre, RED);
  });
});
