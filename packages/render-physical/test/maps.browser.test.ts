import { quad, sphere } from '@pellucid/core';
import { expect, it, vi } from 'vitest';
import { BLACK, BLUE, GREEN, RED, WHITE, expectColor } from '../../../test-kit/stage.ts';
import { createPhysicalStage, dot, grey, sunToward, toLinear, toSrgb, unit } from './stage.ts';

const bytes = (color) => [...color.map((channel) => channel * 255), 255];
const QUARTERS = [[RED, GREEN].map(bytes), [BLUE, WHITE].map(bytes)];
const DARK = { Light: { type: 'ambient', intensity: 0 } };
const quartersOf = ({ at }) => [at(16, 16), at(48, 16), at(16, 48), at(48, 48)].map((color) => color.slice(0, 3));

/** A square from −1 to 1, small enough to be merged or too large for that. */
const squareOf = (cells) => quad({ width: 2, height: 2, columns: cells, rows: cells });

it.each([false, true])('colours are decoded and data are not, with linearBlending %s', (linearBlending) => {
  const { engine, surface, texture, draw } = createPhysicalStage({ linearBlending });
  const light = engine.spawn(DARK);
  const map = texture([[[128, 64, 32, 255]]]);
  const pane = surface({ emissive: WHITE, emissiveMap: map, emissiveStrength: 3, occlusionMap: map, roughness: 1 });
  expectColor(
    draw().centre,
    [128, 64, 32].map((byte) => toSrgb(3 * toLinear(byte / 255))),
    1,
  );

  engine.set(light, { Light: { intensity: 1 } });
  engine.set(pane, { Physical: { emissiveStrength: 0 } });
  expectColor(draw().centre, grey(128 / 255), 1);
  map.update({ width: 1, height: 1, data: new Uint8Array([64, 0, 0, 255]) });
  expectColor(draw().centre, grey(64 / 255), 1);
  map.dispose();
  texture([[[0, 0, 0, 255]]]);
  expectColor(draw().centre, WHITE, 1);
});

it.each([
  ['merged', 1, {}],
  ['instanced', 40, {}],
  ['listed', 40, { Transparency: {} }],
])('each texture has its own UV set and placement in a %s draw', (_, cells, others) => {
  const { engine, surface, texture, draw } = createPhysicalStage({ technique: 'triangles' });
  engine.spawn(DARK);
  const data = squareOf(cells);
  engine.createGeometry(squareOf(2));
  const geometry = engine.createGeometry({
    ...data,
    secondUvs: data.uvs.map((value, i) => (i % 2 ? value : 1 - value)),
  });
  const map = texture(QUARTERS, { wrap: 'repeat' });
  const pane = surface({ emissive: WHITE }, { Mesh: { geometry, color: BLACK }, ...others });
  const cases = [
    [{ uvSet: 0 }, [RED, GREEN, BLUE, WHITE]],
    [{ uvSet: 1 }, [GREEN, RED, WHITE, BLUE]],
    [{ uvSet: 0, offset: [0, 0.5] }, [BLUE, WHITE, RED, GREEN]],
    [{ offset: [0, 0], scale: [0.5, 1] }, [RED, RED, BLUE, BLUE]],
    [{ scale: [1, 1], rotation: Math.PI / 2 }, [BLUE, RED, WHITE, GREEN]],
  ];
  engine.set(pane, { TexturePlacement: { offset: [0.5, 0.5] } });
  for (const [placement, expected] of cases) {
    engine.set(pane, { Physical: { emissiveMap: { texture: map, ...placement } } });
    expect(quartersOf(draw()), JSON.stringify(placement)).toEqual(expected);
  }
  engine.set(pane, { Mesh: { texture: map, color: WHITE, unlit: true }, TexturePlacement: null });
  for (const [TexturePlacement, expected] of cases) {
    engine.set(pane, { TexturePlacement });
    expect(quartersOf(draw()), JSON.stringify(TexturePlacement)).toEqual(expected);
  }
});

it('maps follow a UvRect without bleeding, and a system may move them', () => {
  const { engine, surface, texture, draw } = createPhysicalStage();
  engine.spawn(DARK);
  const emissiveMap = texture(QUARTERS, { filter: 'linear' });
  const pane = surface({ emissive: WHITE, emissiveMap }, { UvRect: { x: 0.5, width: 0.5, height: 0.5 } });
  expect(draw().count(([red, green, blue]) => red + blue === 0 && green === 1)).toBe(64 * 64);
  engine.components.Physical.emissiveMap.offsetY[pane] = 1;
  expectColor(draw().at(60, 32), WHITE, 0);
});

it('a normal map leans the same way with tangents given or derived, mirrored, turned or from behind', () => {
  const { engine, surface, texture, draw } = createPhysicalStage();
  const toLight = unit([0.6, 0.3, 0.75]);
  engine.spawn(sunToward(toLight));
  const map = texture([[[191, 159, 233, 255]]]);
  const [x, y, z] = [191, 159, 233].map((byte) => byte / 127.5 - 1);
  const plain = squareOf(1);
  const flipped = { ...plain, uvs: plain.uvs.map((value, i) => (i % 2 ? value : 1 - value)) };
  const cases = [
    ['plain', plain, [1, 0, 0, 1], {}, {}, [x, y, z]],
    ['u flipped', flipped, [-1, 0, 0, -1], {}, {}, [-x, y, z]],
    ['mirrored', plain, [1, 0, 0, 1], { scale: [-1, 1, 1] }, {}, [-x, y, z]],
    ['from behind', plain, [1, 0, 0, 1], { rotation: [0, 1, 0, 0] }, {}, [x, -y, z]],
    ['map turned', plain, [1, 0, 0, 1], {}, { rotation: Math.PI / 2 }, [y, -x, z]],
  ];
  for (const [name, data, tangent, Transform, placement, normal] of cases) {
    for (const tangents of [undefined, Array(4).fill(tangent).flat()]) {
      const Mesh = { geometry: engine.createGeometry({ ...data, tangents }), doubleSided: true };
      const pane = surface({ normalMap: { texture: map, ...placement } }, { Mesh, Transform, Specular: { amount: 0 } });
      expect(toLinear(draw().centre[0]), `${name}, ${tangents}`).toBeCloseTo(dot(unit(normal), toLight), 1.7);
      engine.despawn(pane);
    }
  }
  // Tangents that the coordinates would not give.
  const Mesh = { geometry: engine.createGeometry({ ...plain, tangents: Array(4).fill([0, 1, 0, 1]).flat() }) };
  surface({ normalMap: map }, { Mesh, Specular: { amount: 0 } });
  expectColor(draw().centre, grey(dot(unit([-y, x, z]), toLight)), 1);
});

it('every map acts as the number that it multiplies', () => {
  const { engine, surface, texture, draw } = createPhysicalStage();
  engine.spawn({ Light: { type: 'ambient', intensity: 0.3 } });
  engine.spawn(sunToward([0.3, 0, 1], { intensity: 0.5 }));
  engine.spawn(sunToward([0, 0, -1], { intensity: 0.4 }));
  const map = texture([[[51, 102, 153, 204]]]);
  const Mesh = { color: [0.3, 0.5, 0.2] };
  const color = [0.2, 0.4, 0.6];
  const cases = [
    ['Physical', { metalness: 1, roughness: 1 }, { metalnessRoughnessMap: map }, { metalness: 0.6, roughness: 0.4 }],
    ['Specular', {}, { map }, { amount: 0.8 }],
    ['Specular', {}, { colorMap: map }, { color }],
    ['Clearcoat', { roughness: 0.4 }, { map }, { amount: 0.2 }],
    ['Clearcoat', { roughness: 1 }, { roughnessMap: map }, { roughness: 0.4 }],
    ['Iridescence', {}, { map }, { amount: 0.2 }],
    ['Iridescence', {}, { thicknessMap: map }, { thickness: 220 }],
    ['DiffuseTransmission', { amount: 1 }, { map }, { amount: 0.8 }],
    ['DiffuseTransmission', {}, { colorMap: map }, { color }],
  ];
  for (const [name, common, mapped, numbered] of cases) {
    const [without, ...both] = [{}, mapped, numbered].map((options) => {
      const pane = surface({ ior: 2.5 }, { Mesh, Specular: {}, [name]: { ...common, ...options } });
      const { centre } = draw();
      engine.despawn(pane);
      return centre;
    });
    expectColor(...both, 1);
    expect(
      Math.max(...without.map((value, k) => Math.abs(value - both[0][k]))),
      `${name} ${Object.keys(mapped)}`,
    ).toBeGreaterThan(3 / 255);
  }
});

const plainTexture = (texture, side, color) => texture(Array(side).fill(Array(side).fill(bytes(color))));

it.each([
  ['one size', () => 4, 1],
  ['twenty sizes', (i) => i + 1, 4],
])('2,000 entities over 20 materials with maps of %s take few draws', (_, sideOf, most) => {
  const { engine, surface, texture, draw } = createPhysicalStage({ size: 100 });
  engine.spawn(DARK);
  const geometry = engine.createGeometry(sphere({ radius: 0.02, segments: 4 }));
  const materials = Array.from({ length: 20 }, (__, i) => ({
    emissive: WHITE,
    emissiveMap: plainTexture(texture, sideOf(i), [i / 20, 1, 0]),
    normalMap: plainTexture(texture, sideOf(i), [0.5, 0.5, 1]),
    roughness: i / 20,
  }));
  for (let i = 0; i < 2000; i++) {
    const position = [(i % 50) * 0.04 - 0.99, 0.99 - Math.floor(i / 50) * 0.04, -3];
    surface(materials[i % 20], { Mesh: { geometry }, Transform: { position } });
  }
  const { at } = draw();
  expect(engine.stats.drawCalls).toBeLessThanOrEqual(most);
  for (let i = 0; i < 2000; i++) expectColor(at((i % 50) * 2, Math.floor(i / 50) * 2), [(i % 20) / 20, 1, 0], 1);
});

it('maps that find no sampler are left out, last first, with one warning', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const { engine, surface, texture, draw } = createPhysicalStage();
  engine.spawn({ Light: { type: 'ambient', intensity: 0.5 } });
  let side = 1;
  const next = (color = WHITE) => plainTexture(texture, side++, color);
  const uniforms = { a: next(), b: next(), c: next(), d: next() };
  const fragment = 'void surface(inout Surface s) { s.color *= (a(s.uv) * b(s.uv) * c(s.uv) * d(s.uv)).rgb; }';
  const Mesh = { texture: next(GREEN), material: engine.createMaterial({ uniforms, fragment }) };
  const maps = {
    emissiveMap: next(RED),
    metalnessRoughnessMap: next(),
    normalMap: next([0.5, 0.5, 1]),
    occlusionMap: next(BLACK),
  };
  const pane = surface({ emissive: WHITE, ...maps }, { Mesh, Specular: { amount: 0 } });
  expectColor(draw().centre, [1, toSrgb(0.5), 0], 1);
  engine.set(pane, { Mesh: { material: null } });
  expectColor(draw().centre, RED, 1);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('is drawn without some of its maps')]]);
});

it('a wrong map is refused with its field and the remedy', () => {
  const { surface, texture } = createPhysicalStage();
  const map = texture(QUARTERS);
  expect(() => surface({ normalMap: 'bumps.png' })).toThrow(/Physical.normalMap.*engine.loadTexture/);
  expect(() => surface({ normalMap: { texture: map, uvSet: 2 } })).toThrow(/uvSet must be a whole number from 0 to 1/);
  expect(() => surface({ normalMap: { texture: map, ofset: [0, 0] } })).toThrow(/Did you mean 'offset'/);
});
