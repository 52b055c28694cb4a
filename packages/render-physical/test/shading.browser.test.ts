import { sphere } from '@pellucid/core';
import { expect, it, vi } from 'vitest';
import { BLACK, expectColor } from '../../../test-kit/stage.ts';
import { radianceFile } from './radiance-file.ts';
import { createPhysicalStage, ggx, grey, sunToward, toLinear, toSrgb, unit } from './stage.ts';

const FRONT = [0, 0, 1];
const MATTE = { roughness: 1 };
const NO_REFLECTION = { Specular: { amount: 0 } };

it.each([false, true])('a white ball vanishes in a white furnace, with linearBlending %s', async (linearBlending) => {
  const { engine, surface, draw } = createPhysicalStage({ linearBlending });
  const map = await engine.loadEnvironment(radianceFile(16, 8, () => [0.5, 0.5, 0.5]));
  engine.spawn({ Environment: { map, background: true } });
  const ball = surface({}, { Mesh: { geometry: engine.createGeometry(sphere({ radius: 0.9 })) }, Clearcoat: {} });
  const isOff = (color) => Math.abs(color[0] - toSrgb(0.5)) + Math.abs(color[2] - toSrgb(0.5)) > 3 / 255;
  for (const metalness of [0, 0.5, 1]) {
    for (const roughness of [0, 0.3, 0.7, 1]) {
      for (const amount of [0, 1]) {
        const layers = { Clearcoat: { amount, roughness }, DiffuseTransmission: { amount: amount / 2 } };
        engine.set(ball, { Physical: { metalness, roughness }, ...layers });
        expect(draw().count(isOff), `metalness ${metalness}, roughness ${roughness}, layers ${amount}`).toBe(0);
      }
    }
  }
  engine.set(ball, { Mesh: { color: [0.9, 0.9, 0.9] } });
  expect(draw().count(isOff), 'a grey ball shows').toBeGreaterThan(2000);
});

it('direct light follows the arithmetic of each layer', () => {
  const { engine, surface, draw } = createPhysicalStage();
  const toLight = unit([0.5, 0, 1]);
  const sun = engine.spawn(sunToward(toLight, { color: [1, 0.5, 1], intensity: 0.8 }));
  const lit = (share) => [share, share * toLinear(0.5), share].map((light) => toSrgb(light * 0.8));
  const shown = (Physical, others) => {
    const entity = surface(Physical, others);
    const { centre } = draw();
    engine.despawn(entity);
    return centre;
  };
  const black = { Mesh: { color: BLACK } };
  const highlight = ggx(0.4, FRONT, FRONT, toLight);

  expectColor(shown(MATTE, NO_REFLECTION), lit(toLight[2]), 1);
  expectColor(shown({ roughness: 0.4 }, { ...black, Specular: {} }), lit(0.04 * highlight), 2);
  expectColor(shown({ roughness: 0.4, ior: 3 }, { ...black, Specular: { amount: 0.5 } }), lit(0.125 * highlight), 2);
  expectColor(shown(MATTE, { ...black, ...NO_REFLECTION, Clearcoat: { roughness: 0.4 } }), lit(0.04 * highlight), 1);
  expectColor(shown(MATTE, { ...NO_REFLECTION, Clearcoat: {} }), lit(0.96 * toLight[2]), 1);
  expectColor(shown(MATTE, { ...NO_REFLECTION, DiffuseTransmission: { amount: 0.75 } }), lit(toLight[2] / 4), 1);

  engine.set(sun, sunToward([0, 0.6, -0.8]));
  const leaf = { ...NO_REFLECTION, DiffuseTransmission: { amount: 0.75, color: [0, 1, 1] } };
  expectColor(shown(MATTE, leaf), [0, ...lit(0.75 * 0.8).slice(1)], 1);
  expectColor(shown(MATTE, NO_REFLECTION), BLACK, 0);

  engine.set(sun, { Transform: { position: [0, 0, -1] }, Light: { type: 'point', range: 4 } });
  expectColor(shown(MATTE, NO_REFLECTION), lit(0.75 ** 2), 1);

  // A quarter-wave film of index √n cancels the reflection of green; a half-wave one changes nothing.
  engine.set(sun, { Light: { type: 'ambient', color: [1, 1, 1], intensity: 1 } });
  const film = (thickness) => shown({ roughness: 0, ior: 4 }, { ...black, Iridescence: { ior: 2, thickness } });
  expectColor(film(0), grey(0.36), 1);
  expect(toLinear(film(545 / 8)[1])).toBeLessThan(0.01);
  expect(toLinear(film(545 / 4)[1])).toBeCloseTo(0.36, 1);
  expect(film(545 / 8)[2]).toBeGreaterThan(film(545 / 8)[1] + 0.1);
});

it('a white metal gives back all the light that falls on it, however rough', () => {
  const { engine, surface, draw } = createPhysicalStage();
  // By reciprocity, the light that a pane sends to all sides is that which all lights would send one way.
  const pane = surface({ metalness: 1 });
  const sun = engine.spawn(sunToward(FRONT, { intensity: 0 }));
  for (const roughness of [0.6, 1]) {
    engine.set(pane, { Physical: { roughness } });
    let sum = 0;
    for (let step = 0; step < 16; step++) {
      const angle = ((step + 0.5) / 16) * (Math.PI / 2);
      engine.set(sun, sunToward([Math.sin(angle), 0, Math.cos(angle)], { intensity: 0.25 }));
      sum += toLinear(draw().centre[0]) * 4 * 2 * Math.sin(angle) * (Math.PI / 32);
    }
    expect(Math.abs(sum - 1), `roughness ${roughness}`).toBeLessThan(0.02);
  }
});

it('the highlight of a small polished ball does not flicker as it moves', () => {
  const { engine, surface, draw } = createPhysicalStage();
  engine.spawn(sunToward(FRONT, { intensity: 0.05 }));
  const geometry = engine.createGeometry(sphere({ radius: 0.15, segments: 16 }));
  const ball = surface({ metalness: 1, roughness: 0 }, { Mesh: { geometry } });
  for (const pixels of [0, 0.2, 0.35, 0.5]) {
    engine.set(ball, { Transform: { position: [pixels / 32, pixels / 32, -3] } });
    expect(
      draw().count(([red]) => red > 0.2),
      `moved by ${pixels} pixels`,
    ).toBeGreaterThan(0);
  }
});

it('light above 1 reaches the blend, and unlit meshes stay as they are', () => {
  const { engine, surface, draw } = createPhysicalStage({ linearBlending: true });
  engine.spawn({ Light: { type: 'ambient', intensity: 0 } });
  const pane = surface({ emissive: [1, 1, 1], emissiveStrength: 8 }, { Transparency: { opacity: 0.1 } });
  expectColor(draw().centre, grey(0.8), 1);
  engine.set(pane, { Transparency: null, Mesh: { unlit: true, color: [0.2, 0.4, 0.6] } });
  expectColor(draw().centre, [0.2, 0.4, 0.6], 0);
});

it('a layer without Physical is pointed out once', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const { engine } = createPhysicalStage();
  engine.spawn({ Transform: {}, Clearcoat: {} });
  engine.spawn({ Transform: {}, Iridescence: {} });
  engine.step();
  expect(warn.mock.calls).toEqual([[expect.stringContaining('Give the entity Physical too')]]);
});
