import { box, sphere } from '@pellucid/core';
import { shadows } from '@pellucid/render-transparency';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { BLACK, BLUE, GREEN, RED, WHITE, countDifferences, createStage, expectColor } from '../../../test-kit/stage.ts';
import { SHADOWS_IN_AIR, hasShadows } from '../src/shadows/lookup-shader.ts';

const MATT = { Mesh: { unlit: false }, Shading: { specular: 0 } };
const CONE = { innerAngle: 1, outerAngle: 1.05 };

/** The camera sees 8 pixels a unit of a wall at z = −2. Lamps stand at z = 2, and what is at 0.5 or more is unseen. */
function createLampStage(options) {
  const stage = createStage({ camera: { projection: 'orthographic', height: 8 }, ...options });
  const engine = stage.engine.use(shadows());
  const wall = stage.pane(-2, WHITE, undefined, { ...MATT, Transform: { scale: 4 } });
  const lamp = (type, { Light, ...others } = {}) =>
    engine.spawn({
      Transform: { position: [0, 0, 2] },
      Light: { type, range: 1000, ...Light },
      SpotCone: CONE,
      ShadowMap: { resolution: 256 },
      ...others,
    });
  /** For a lamp on the axis, its shadow is 2 wide, and 4 times as far from the axis. */
  const caster = (x, y, color = WHITE, others = {}) =>
    stage.pane(0, color, others.Transparency, { ...others, Transform: { position: [x, y, 1], scale: 0.25 } });
  return { ...stage, engine, wall, lamp, caster };
}

const times = (color, factor) => color.slice(0, 3).map((value) => value * factor);

it.each(['spot', 'point'])('a %s light casts solid and tinted shadows, which can be refused and weakened', (type) => {
  const { engine, wall, lamp, caster, draw } = createLampStage();
  const light = lamp(type, { ShadowMap: {} });
  const [lit] = draw().at(16, 32);
  expect(lit).toBeGreaterThan(0.8);
  const solid = caster(-0.5, 0);
  caster(0.5, 0, RED, { Transmission: { ior: 1 } });
  const picture = draw();
  expectColor(picture.at(47, 32), times(RED, lit));
  expect(picture.count(([r]) => r < 0.4)).toBe(16 * 16);
  const steps = [
    [light, {}, 0],
    [light, { ShadowMap: { strength: 0.5 } }, 0.5],
    [solid, { Shadows: { cast: false } }, 1],
    [solid, { Shadows: null }, 0.5],
    [wall, { Shadows: { receive: false } }, 1],
    [wall, { Shadows: null }, 0.5],
    [solid, { Layers: { mask: 2 } }, 1],
    [solid, { Layers: null }, 0.5],
    [light, { SpotCone: { outerAngle: 2.5 } }, 0.5],
    [light, { ShadowMap: null }, 1],
  ];
  for (const [entity, changes, share] of steps) {
    engine.set(entity, changes);
    expectColor(draw().at(16, 32), times(WHITE, lit * share));
  }
  engine.despawn(solid);
  engine.set(light, { ShadowMap: { strength: 1 }, Mesh: { geometry: engine.createGeometry(sphere({ radius: 0.3 })) } });
  expectColor(draw().at(16, 32), times(WHITE, lit));
});

it('six lamps and the sun cast at once, at any resolutions, and a seventh gets a warning', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const { engine, lamp, pane, draw } = createLampStage();
  pane(0, WHITE, undefined, { Transform: { position: [0, 0, 1], scale: 0.15 } });
  pane(0, RED, { blend: 'multiply' }, { Transform: { position: [0, 0.4, 1], scale: 0.15 } });
  const lights = Array.from({ length: 6 }, (_, i) =>
    lamp(i % 2 ? 'spot' : 'point', {
      Transform: { position: [0.8 * Math.cos(i), 0.8 * Math.sin(i), 2] },
      Light: { intensity: 0, color: [RED, GREEN, BLUE][i % 3] },
      ShadowMap: { resolution: [256, 200, 512][i >> 1] },
    }),
  );
  lights.push(engine.spawn({ Light: { intensity: 0 }, ShadowMap: { resolution: 300 } }));
  const shine = (chosen) => (
    lights.forEach((light) => engine.set(light, { Light: { intensity: chosen.includes(light) ? 0.3 : 0 } })),
    draw()
  );
  const alone = lights.map((light) => shine([light]));
  const together = shine(lights);
  for (const picture of alone)
    expect(picture.count(([r, g, b], x, y) => r + g + b < 0.02 && x > 4 && y > 4)).toBeGreaterThan(3);
  const sumAt = (x, y) => [0, 1, 2].map((k) => alone.reduce((sum, { at }) => sum + at(x, y)[k], 0));
  expect(together.count((color, x, y) => sumAt(x, y).some((sum, k) => Math.abs(sum - color[k]) > 3 / 255))).toBe(0);

  lamp('point', { Transform: { position: [50, 0, 0] }, Light: { range: 5 } });
  draw();
  expect(warn).not.toHaveBeenCalled();
  lamp('point', { Transform: { position: [0, 0, 9] }, Light: { color: BLACK } });
  expect(countDifferences(draw(), together)).toBe(0);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/More than 6 spot and point lights with a ShadowMap/)]]);
});

describe('in a room', () => {
  const DIRECTIONS = [
    [1, 1, 1],
    [-1, -1, -1],
    [1, -1, -0.9],
    [-1, 1, 0.9],
  ];

  /** The walls are seen from inside, and the camera looks at its corners, where the cube's faces meet. */
  it.each([0, 20_000])('at x = %i there is no acne, and no light leaks out of a closed shade', (x) => {
    const { engine: plain, camera, draw } = createStage({ camera: { fov: 110 }, antialias: true });
    const engine = plain.use(shadows());
    const geometry = engine.createGeometry(sphere({ radius: 4 }));
    const walls = { geometry, doubleSided: true };
    const room = engine.spawn({ Transform: { position: [x, 0, 0] }, Mesh: walls });
    const light = engine.spawn({
      Transform: { position: [x + 1, -2, 0.5] },
      Light: { type: 'point', range: 30 },
      SpotCone: CONE,
    });
    const look = ([dx, dy, dz], ShadowMap) => {
      engine.set(camera, { Transform: { position: [x, 0, 0], lookAt: [x + dx, dy, dz] } });
      engine.set(light, { ShadowMap });
      return draw();
    };
    // The light grazes the floor.
    const floor = engine.createGeometry(box({ width: 60, height: 1, depth: 60 }));
    for (const [shape, y] of [
      [floor, -3],
      [geometry, 0],
    ]) {
      engine.set(room, { Transform: { position: [x, y, 0] }, Mesh: { geometry: shape } });
      for (const [i, direction] of DIRECTIONS.entries()) {
        engine.set(light, { Light: { type: i === 2 ? 'spot' : 'point' } });
        const unshadowed = look(direction, { strength: 0 });
        expect(unshadowed.count(([r]) => r > 0.02)).toBeGreaterThan(20);
        for (const resolution of [128, 1024])
          expect(
            countDifferences(look(direction, { strength: 1, resolution }), unshadowed, 1),
            `${direction} at ${resolution}`,
          ).toBe(0);
      }
    }
    engine.spawn({
      Transform: { parent: light, scale: 0.1 },
      Mesh: { geometry, color: BLACK },
      Shading: { specular: 0 },
    });
    for (const direction of DIRECTIONS) expect(look(direction, { resolution: 128 }).count(([r]) => r > 0)).toBe(0);
  });
});

it('a wall whose corners are level with a lamp does not shade itself', () => {
  const { engine, lamp, draw } = createLampStage();
  const light = lamp('point');
  for (const x of [-4, -3.999, -4.003, -3.98, -4.03, -3.97]) {
    engine.set(light, { Transform: { position: [x, 0, 2] }, ShadowMap: { strength: 0 } });
    const unshadowed = draw();
    for (const resolution of [256, 1024, 2048]) {
      engine.set(light, { ShadowMap: { strength: 1, resolution } });
      expect(countDifferences(draw(), unshadowed), `${x} at ${resolution}`).toBe(0);
    }
  }
});

it('a billboard faces a lamp across the seam of its cube, and does not shade itself', () => {
  const { engine, lamp, pane, draw, wall } = createLampStage();
  const light = lamp('point', { Transform: { position: [-4, 0, 2] }, ShadowMap: { resolution: 2048 } });
  const card = pane(0, WHITE, undefined, { ...MATT, Transform: { position: [-3, 0, 1], scale: 0.225 }, Billboard: {} });
  // Its edges are 9° from the diagonal, so its shadow runs from 4 tan 36° to 4 tan 54°.
  const { at } = draw();
  const row = Array.from({ length: 64 }, (_, x) => at(x, 32)[0] < 0.2);
  expect([row.indexOf(true), row.lastIndexOf(true)]).toEqual([23, 43]);

  engine.despawn(wall);
  engine.set(light, { ShadowMap: { resolution: 256 } });
  for (const mode of ['camera', 'upright']) {
    engine.set(card, { Transform: { position: [0, 0, -3], scale: 1 }, Billboard: { mode } });
    for (const position of [
      [-4, 0, -2],
      [0.5, 5, -2],
    ]) {
      engine.set(light, { Transform: { position }, ShadowMap: { strength: 0 } });
      const unshadowed = draw();
      engine.set(light, { ShadowMap: { strength: 1 } });
      expect(unshadowed.centre[0]).toBeGreaterThan(0.1);
      expect(countDifferences(draw(), unshadowed)).toBe(0);
    }
  }
});

it('cameras on other layers get the shadows of what they see', () => {
  const { engine, lamp, caster, draw, wall, camera } = createLampStage();
  for (const entity of [wall, lamp('point')]) engine.set(entity, { Layers: { mask: 3 } });
  caster(0, 0, GREEN, { Transparency: { blend: 'multiply' } });
  caster(0, 0, BLUE, { Transparency: { blend: 'multiply' }, Layers: { mask: 2 } });
  engine.set(camera, { Camera: { viewport: [0, 0, 0.5, 1] } });
  engine.spawn({ Camera: { projection: 'orthographic', height: 8, viewport: [0.5, 0, 0.5, 1] }, Layers: { mask: 2 } });
  for (let frame = 0; frame < 2; frame++) {
    const { at } = draw();
    expectColor(at(16, 32), GREEN);
    expectColor(at(48, 32), BLUE);
  }
});

it("a plugin's own shade goes on top of a lamp's shadow", () => {
  const { engine, lamp, caster, draw } = createLampStage();
  const light = lamp('spot');
  caster(0, 0, [1, 0.5, 1], { Transparency: { blend: 'multiply' } });
  engine.use(({ scene, renderer }) => {
    const feature = scene.declareFeature({ shadow: `s.shade = vec3(1, 1, 0.25); s.shadedLight = ${light}.0;` });
    engine.addSystem('queue', () => feature.setIn(renderer.views[0], true));
  });
  expectColor(draw().centre, [1, 0.5, 0.25]);
});

it('a point in the air gets the shadows of what lies before it', () => {
  const { engine, lamp, caster, pane, draw } = createLampStage();
  const lights = {
    sun: engine.spawn({ Light: {}, ShadowMap: { resolution: 64, strength: 0.5 } }),
    spot: lamp('spot'),
    point: lamp('point'),
    plain: lamp('point', { ShadowMap: undefined }),
  };
  caster(0, 0, [1, 0.5, 0], { Transparency: { blend: 'multiply' } });
  pane(-1, WHITE, undefined);
  const uniforms = { light: 0, point: [0, 0, 0] };
  const pass = {
    name: 'air',
    fragment: `${SHADOWS_IN_AIR} uniform int light; uniform vec3 point; out vec4 color;
      void main() { color = vec4(shadowInAir(light, point - eyeOrigin), 1); }`,
  };
  engine.use(
    ({ renderer }) =>
      void renderer.addPass('overlay', (painter, view) => hasShadows(view) && painter.fill(pass, uniforms)),
  );
  Object.keys(lights).forEach((name, light) => {
    const strength = { sun: 0.5, spot: 1, point: 1, plain: 0 }[name];
    for (const [z, passed] of [
      [1.5, WHITE],
      [0, [1, 0.5, 0]],
      [-1.5, BLACK],
    ]) {
      Object.assign(uniforms, { light, point: [0, 0, z] });
      expectColor(
        draw().centre,
        passed.map((value) => 1 + (value - 1) * strength),
      );
    }
  });
});

it('a fade can keep its shadow, and can dim the lights under it', () => {
  const { engine, lamp, caster, draw } = createLampStage();
  const holder = engine.spawn({ Fade: { opacity: 0.5 } });
  const light = lamp('point', { Transform: { position: [0, 0, 2], parent: holder } });
  expectColor(draw().centre, WHITE);
  engine.set(holder, { FadeLighting: { dimLights: true } });
  expectColor(draw().centre, [0.5, 0.5, 0.5]);
  engine.set(light, { Fade: { opacity: 0.5 }, FadeLighting: { dimLights: true } });
  expectColor(draw().centre, [0.25, 0.25, 0.25]);
  for (const entity of [holder, light]) engine.set(entity, { Fade: null });

  const house = engine.spawn({ Fade: {}, FadeLighting: { keepShadow: true } });
  const parts = [caster(-0.5, 0), caster(0.5, 0, RED, { Transparency: { opacity: 0.5 } })];
  for (const part of parts) engine.set(part, { Transform: { parent: house } });
  const whole = draw();
  expectColor(whole.at(16, 32), BLACK);
  for (const opacity of [0.5, 0]) {
    engine.set(house, { Fade: { opacity } });
    expect(countDifferences(draw(), whole)).toBe(0);
  }
  engine.set(parts[0], { Transform: { position: [0, 0, -1] } });
  expect(draw().count(([r, g]) => r > 0.999 && g > 0.999)).toBe(0);
  engine.set(house, { FadeLighting: { keepShadow: false } });
  expect(draw().count(([, g]) => g < 0.5)).toBe(0);
});
