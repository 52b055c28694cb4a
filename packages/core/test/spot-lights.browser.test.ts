import { physical } from '@pellucid/render-physical';
import { describe, expect, test } from 'vitest';
import { BLACK, createStage, expectColor } from '../../../test-kit/stage.ts';

const SIZE = 64;
const HEIGHT = 1.5;
const toSrgb = (light) => (light < 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055);

const SURFACES = {
  'Blinn-Phong': { components: { Shading: { specular: 0 } }, shown: (light) => light },
  physical: { components: { Physical: {}, Specular: { amount: 0 } }, shown: toSrgb },
};

const coneOf = (inner, outer) => (cosine) =>
  Math.min(Math.max((cosine - Math.cos(outer)) / (Math.cos(inner) - Math.cos(outer)), 0), 1) ** 2;
const fade = (range) => (distance) => Math.max(1 - (distance / range) ** 2, 0) ** 2;
const inverseSquare = (range) => (distance) => Math.max(1 - (distance / range) ** 4, 0) / distance ** 2;

describe.each(Object.entries(SURFACES))('on a %s wall', (_, { components, shown }) => {
  test('lights follow their cones and falloffs, as these are changed', () => {
    const { engine, square, draw } = createStage({ size: SIZE, camera: { projection: 'orthographic', height: 4 } });
    engine.use(physical());
    engine.spawn({ Transform: { position: [0, 0, -5], scale: 2 }, Mesh: { geometry: square }, ...components });
    const Transform = { position: [0, 0, HEIGHT - 5], scale: [1, 2, 3] };
    const light = engine.spawn({ Transform, Light: { type: 'spot', range: 4 } });

    function expectRow(falloff, cone, intensity = 1) {
      const { at } = draw();
      for (let x = 0; x < SIZE; x++) {
        const distance = Math.hypot(((x + 0.5) / SIZE) * 4 - 2, 2 / SIZE, HEIGHT);
        const cosine = HEIGHT / distance;
        expectColor(at(x, SIZE / 2), [shown(intensity * falloff(distance) * cone(cosine) * cosine)]);
      }
    }

    expectRow(fade(4), coneOf(0, Math.PI / 4));
    engine.set(light, { SpotCone: { innerAngle: 0.3, outerAngle: 0.6 } });
    expectRow(fade(4), coneOf(0.3, 0.6));
    engine.set(light, { InverseSquare: {}, Light: { intensity: 2, range: 1e30 } });
    expectRow(inverseSquare(Infinity), coneOf(0.3, 0.6), 2);
    engine.set(light, { Light: { type: 'point', range: 2.2 } });
    expectRow(inverseSquare(2.2), () => 1, 2);
    engine.set(light, { Light: { type: 'spot' }, SpotCone: { innerAngle: 1, outerAngle: 0.5 } });
    expectRow(inverseSquare(2.2), (cosine) => Number(cosine > Math.cos(0.5)), 2);

    engine.set(light, { Transform: { rotation: [0, 1, 0, 0] } });
    expectColor(draw().centre, BLACK);
  });
});

test('each of sixteen spots lights its own patch, and one with a broken cone spoils no other', () => {
  const { engine, square, draw } = createStage({ size: SIZE, camera: { projection: 'orthographic', height: 4 } });
  engine.spawn({ Transform: { position: [0, 0, -5], scale: 2 }, Mesh: { geometry: square }, Shading: { specular: 0 } });
  const spots = Array.from({ length: 16 }, (_, i) =>
    engine.spawn({
      Transform: { position: [(i % 4) - 1.5, 1.5 - (i >> 2), -4] },
      Light: { type: 'spot', intensity: (i + 1) / 16, range: 1000 },
      SpotCone: { innerAngle: 0.2, outerAngle: 0.3 },
    }),
  );
  engine.components.SpotCone.outerAngle[spots[0]] = NaN;
  const { at } = draw();
  for (let i = 1; i < 16; i++) expectColor(at((i % 4) * 16 + 8, (i >> 2) * 16 + 8), [(i + 1) / 16]);
  expect(at(32, 32)).toEqual([0, 0, 0, 1]);
});
