import { expect, it } from 'vitest';
import { expectColor } from '../../../testing/stage.ts';
import { createPhysicalStage, toLinear, toSrgb } from './stage.ts';

it.each([false, true])('colours are decoded and data are not, with linearBlending %s', (linearBlending) => {
  const { engine, surface, texture, draw } = createPhysicalStage({ linearBlending });
  engine.spawn({ Light: { type: 'ambient', intensity: 0 } });
  const emissiveMap = texture([[[128, 64, 32, 255]]]);
  surface({ emissive: [1, 1, 1], emissiveMap, emissiveStrength: 3, normalMap: emissiveMap });
  expectColor(
    draw().centre,
    [128, 64, 32].map((byte) => toSrgb(3 * toLinear(byte / 255))),
  );
  expect(engine.stats.drawCalls).toBeLessThan(3);
});
