import { billboardGroups, picking } from '@pellucid/core';
import { expect, it } from 'vitest';
import { BLACK, GREEN, RED, createStage, expectColor } from '../test-kit/stage.ts';

it.each(['sorted', 'triangles', 'exact'])(
  'a BillboardGroup turns its children to every camera under %s',
  (technique) => {
    const { engine, camera, pane, draw } = createStage({ technique });
    engine.use(billboardGroups()).use(picking());
    const hero = engine.spawn({ Transform: { position: [0, 0, -4], euler: [0.3, 2, 1] } });
    const bar = engine.spawn({ Transform: { parent: hero }, Billboard: {}, BillboardGroup: {} });
    pane(0, RED, { opacity: 0.5 }, { Transform: { parent: bar, scale: [2, 0.5, 1] } });
    const fill = pane(
      0,
      GREEN,
      { opacity: 0.5 },
      { Transform: { parent: bar, position: [-1, 0, 0], scale: [1, 0.5, 1] } },
    );

    function expectFilledAt(x) {
      const picture = draw();
      expectColor(picture.at(x, 32), [0.25, 0.5, 0]);
      expectColor(picture.at(63 - x, 32), [0.5, 0, 0]);
      expect(picture.count(([red]) => red > 0)).toBe(32 * 8);
      expect(picture.count(([, green]) => green > 0.49)).toBe(16 * 8);
    }

    for (const position of [
      [0, 0, 0],
      [4, 0, -4],
      [0, 2.4, -7.2],
    ]) {
      engine.set(camera, { Transform: { position, lookAt: [0, 0, -4] } });
      expectFilledAt(20);
    }
    engine.set(fill, { Transform: { position: [-1, 0, 0.001] } });
    expect(engine.pick(20, 32).entity).toBe(fill);
    engine.set(hero, { Transform: { scale: [-1, 1, 1] } });
    expectFilledAt(43);

    engine.set(camera, { Transform: { position: [4, 0, -4], lookAt: [0, 0, -4] } });
    engine.set(hero, { Transform: { euler: [0, 0, 0] } });
    engine.set(bar, { BillboardGroup: null });
    expectColor(draw().at(20, 32), BLACK);
  },
);
