import { describe, expect, it } from 'vitest';
import { BLACK, RED, WHITE, countDifferences, expectColor } from '../../../test-kit/stage.ts';
import { across, createVolumeStage, through } from './volume-stage.ts';

const FLOOR = [-Math.SQRT1_2, 0, 0, Math.SQRT1_2];
const CUBE = { Transform: { scale: 2 } };

/** Marches from depth 4 to 2 through grey air. Both functions take the distance from its middle along z. */
function marched(densityAt, lightAt = (_z) => 1) {
  let seen = BLACK;
  for (let z = -0.999; z < 1; z += 0.002) seen = through(seen, Array(3).fill(lightAt(z)), densityAt(z), 0.002);
  return seen;
}

const smooth = (x) => (x <= 0 ? 0 : x >= 1 ? 1 : x * x * (3 - 2 * x));
const rowOf = ({ at }, y = 32) => Array.from({ length: 64 }, (_, x) => at(x, y)[0]);

describe("A volume's density", () => {
  it('fades toward a soft boundary, and falls with height', () => {
    const { slab, show } = createVolumeStage({ size: 256 });
    slab(2, 4, { shape: 'sphere', density: 1, softness: 0.8 }, CUBE);
    const ball = show();
    slab(2, 4, { density: 1, softness: 0.5 }, CUBE);
    const box = show();
    slab(2, 4, { density: 1, heightFalloff: 1.5 }, CUBE);
    const mist = show();
    for (let pixel = 4; pixel < 256; pixel += 19) {
      const x = across(pixel, 256);
      const inward = (place) => smooth((1 - Math.abs(place)) / 0.5);
      expectColor(
        ball.at(pixel, 128),
        marched((z) => smooth((1 - Math.hypot(x, z)) / 0.8)),
        3,
      );
      expectColor(
        box.at(pixel, 128),
        marched((z) => inward(x) * inward(z)),
        3,
      );
      expectColor(
        mist.at(128, pixel),
        marched(() => Math.exp(-1.5 * (1 - x))),
        3,
      );
    }
  });

  it('has wisps that hold still without wind, and go where the wind takes them', () => {
    const { engine, slab, draw } = createVolumeStage();
    const volume = slab(2, 2.2, { density: 6, noise: 1, noiseScale: 0.4 });
    const before = draw(1);
    expect(Math.max(...rowOf(before)) - Math.min(...rowOf(before))).toBeGreaterThan(0.2);
    expect(Math.max(...rowOf(before))).toBeLessThanOrEqual(1 - Math.exp(-1.2) + 1 / 255);
    engine.set(volume, { Volume: { drift: [0.125, 0, 0] } });
    expect(countDifferences(draw(0), before)).toBe(0);
    const after = draw(2);
    for (let x = 4; x < 52; x++) expectColor(after.at(x + 8, 32), before.at(x, 32));
  });

  it.each([false, true])(
    'comes from the slices of a texture, until that is disposed (linear: %s)',
    (linearBlending) => {
      const { engine, slab, pane, draw } = createVolumeStage({ linearBlending });
      // Two slices of 8×8. The far one is full in its top left quarter, and the near one a third so on its right.
      const data = new Uint8Array(16 * 8 * 4).map((_, i) => {
        const [x, y] = [(i >> 2) % 16, i >> 6];
        return (i & 3) === 3 || (x < 4 && y < 4) ? 255 : x >= 12 ? 85 : 0;
      });
      const texture = engine.createTexture({ width: 16, height: 8, data });
      const shown = (depth) =>
        Array(3).fill(linearBlending ? 1.055 * (1 - Math.exp(-depth)) ** (1 / 2.4) - 0.055 : 1 - Math.exp(-depth));
      slab(2, 4, { density: 1, texture, slices: [2, 1] }, CUBE);
      const { at } = draw();
      expectColor(at(12, 12), shown(1));
      expectColor(at(12, 52), BLACK);
      expectColor(at(52, 52), shown(1 / 3));
      pane(-2.4, BLACK);
      const cut = draw();
      expectColor(cut.at(12, 12), BLACK);
      expectColor(cut.at(52, 52), shown(0.4 / 3));
      texture.dispose();
      expectColor(draw().at(12, 52), shown(0.4));
    },
  );
});

describe('A lit volume', () => {
  const lit = { unlit: false, density: 0.5 };

  it('scatters ambient, directional and point light, forward if asked, and adds its glow', () => {
    const { spawn, slab, show } = createVolumeStage();
    const grey = (light) =>
      marched(
        () => 0.5,
        () => light,
      );
    const under = (Light, Volume, position = [0, 0, -9]) => {
      spawn({ Transform: { position, lookAt: [0, 0, 0] }, Light });
      slab(2, 4, { ...lit, ...Volume });
      return show().centre;
    };
    expectColor(under({ type: 'ambient', intensity: 0.6 }), grey(0.6));
    expectColor(under({ type: 'ambient', intensity: 0.6 }, { ambient: 0.5, glow: [0.2, 0.2, 0.2] }), grey(0.5));
    expectColor(under({ intensity: 0.2 }, { color: [3, 3, 3] }), grey(0.6));
    expectColor(under({ intensity: 0.2 }, { forwardScattering: 0.5 }), grey((0.2 * 0.75) / 0.5 ** 3));
    expectColor(under({ intensity: 1 }, { forwardScattering: 0.5 }, [0, 0, 9]), grey(0.75 / 1.5 ** 3));
    const reaching = (z) => Math.max(1 - (z + 1) ** 2 / 4, 0) ** 2;
    expectColor(
      under({ type: 'point', range: 2 }, {}, [0, 0, -4]),
      marched(() => 0.5, reaching),
    );
  });

  it.each(['spot', 'point'])('shows the beam of a %s light, which a screen cuts', (type) => {
    const { spawn, slab, pane, show } = createVolumeStage();
    const Transform = { position: [0, 3, -3], lookAt: [0, 0, -3.001] };
    spawn({ Transform, Light: { type, range: 1000 }, SpotCone: { innerAngle: 0.7 }, ShadowMap: { resolution: 256 } });
    pane(0, WHITE, undefined, { Transform: { position: [-1, 0, -3], rotation: FLOOR, scale: [1, 2, 1] } });
    slab(2, 4, lit, CUBE);
    const { at } = show();
    for (const place of [
      [16, 16],
      [48, 16],
      [48, 48],
    ])
      expectColor(at(...place), through(BLACK, WHITE, 0.5, 2));
    expectColor(at(16, 48), BLACK);
  });

  it('shows a white and a stained shaft, without bands, and no halo on what is before them', () => {
    const { spawn, slab, pane, show } = createVolumeStage();
    spawn({ Transform: { position: [0, 1, -3], lookAt: [0, 0, -3.001] }, Light: {}, ShadowMap: { resolution: 512 } });
    const roof = (x, width) => ({ position: [x, 1.5, -3], rotation: FLOOR, scale: [width / 2, 2, 1] });
    pane(0, WHITE, undefined, { Transform: roof(-1.3, 2) });
    pane(0, RED, undefined, { Transform: roof(0, 0.6), Transmission: { ior: 1 } });
    pane(0, BLACK, undefined, { Transform: { position: [0, -1.5, -1.5] }, Shadows: { cast: false } });
    slab(2, 4, lit, CUBE);
    const { at } = show();
    const [bright] = through(BLACK, WHITE, 0.5, 2);
    for (let y = 0; y < 64; y++) {
      const light = y < 48 ? bright : 0;
      expectColor(at(8, y), BLACK);
      expectColor(at(32, y), [light, 0, 0]);
      expectColor(at(54, y), [light, light, light]);
    }
  });
});
