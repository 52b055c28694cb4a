import { box, picking, sphere } from '@pellucid/core';
import { vec3 } from 'gl-matrix';
import { describe, expect, test, vi } from 'vitest';
import { contextOf } from '../../../test-kit/gl-objects.ts';
import { BLACK, BLUE, GREEN, RED, WHITE, createCanvas, createStage } from '../../../test-kit/stage.ts';
import { turned } from './glass-stage.ts';

const THROUGH = { throughGlass: true };
const WATER = { measured: true, ior: 1.33 };
/** An odd size has a middle pixel. */
const SIZE = 65;
const MIDDLE = 32;

/** The slope of the ray through a column of the middle row, and that of a ray after it has been bent. */
const slopeAt = (x) => (x - MIDDLE) / (SIZE / 2);
const bentSlope = (slope, ratio) => Math.tan(Math.asin(Math.sin(Math.atan(slope)) * ratio));

function expectHit(hit, entity, point) {
  expect(hit?.entity).toBe(entity);
  expect(vec3.distance(hit.point, point), `${hit.point} should be ${point}`).toBeLessThan(0.01);
}

/** The camera is at the origin, and a wall at −10. */
function createPickStage(options = {}) {
  const stage = createStage({ size: SIZE, linearBlending: true, ...options });
  const engine = stage.engine.use(picking());
  const cube = engine.createGeometry(box());
  const sheet = (z, color, others = {}) =>
    stage.pane(z, color, undefined, { ...others, Transform: { scale: [30, 30, 1], ...others.Transform } });
  return {
    ...stage,
    engine,
    sheet,
    wall: sheet(-10, WHITE),
    block: (position, scale, Transmission = WATER, others = {}) =>
      engine.spawn({ Transform: { position, scale }, Mesh: { geometry: cube, unlit: true }, Transmission, ...others }),
    pickAt: (x, more = {}) => engine.pick(x, MIDDLE, { ...THROUGH, ...more }),
  };
}

describe('measured glass', () => {
  const slope = slopeAt(52);
  const inWater = bentSlope(slope, 1 / 1.33);

  test("bends a pick by Snell's law as it enters, and again as it leaves", async () => {
    const { engine, wall, block, pane, pickAt } = createPickStage();
    const tank = block([0, 0, -4], [20, 4, 4]);
    expect(engine.pick(52, MIDDLE).entity).toBe(tank);
    expectHit(pickAt(52), wall, [6 * slope + 4 * inWater, 0, -10]);

    const place = [2 * slope + 3 * inWater, 0, -5];
    const fish = pane(-5, RED, undefined, { Transform: { position: place, scale: 0.05 } });
    const hit = pickAt(52);
    expectHit(hit, fish, place);
    expect(hit.distance).toBeCloseTo(Math.hypot(...place), 2);
    expect(await engine.pickAsync(52, MIDDLE, THROUGH)).toEqual(hit);
  });

  test('bends the parallel rays of an orthographic camera toward the focus of a ball', () => {
    const { engine, wall, pickAt } = createPickStage({ camera: { projection: 'orthographic', height: 2 } });
    const geometry = engine.createGeometry(sphere({ radius: 1, segments: 192 }));
    engine.spawn({ Transform: { position: [0, 0, -8] }, Mesh: { geometry }, Transmission: { measured: true } });
    const aside = slopeAt(44);
    const [outer, inner] = [Math.asin(aside), Math.asin(aside / 1.5)];
    const leavesAt = 2 * inner - outer;
    expectHit(pickAt(44), wall, [
      Math.sin(leavesAt) - (2 - Math.cos(leavesAt)) * Math.tan(2 * (outer - inner)),
      0,
      -10,
    ]);
  });

  test('lets a pick out from inside, and mirrors it past the critical angle', () => {
    const { engine, camera, wall, sheet, block, pickAt } = createPickStage({ camera: { near: 0.01 } });
    block([0, 0, 0], [40, 40, 4]);
    const gentle = slopeAt(44);
    expectHit(pickAt(44), wall, [2 * gentle + 8 * bentSlope(gentle, 1.33), 0, -10]);

    const behind = sheet(1, RED, { Mesh: { doubleSided: true } });
    // At such a slant, a pixel of the wide view is half a unit long.
    engine.set(camera, { Transform: { rotation: turned(-Math.PI / 3) }, Camera: { fov: 10 } });
    expectHit(pickAt(MIDDLE), behind, [5 * Math.tan(Math.PI / 3), 0, 1]);
  });

  test('is followed through media inside one another, and through walls that coincide', () => {
    const { wall, block, pickAt } = createPickStage();
    block([0, 0, -4], [20, 4, 4]);
    block([0, 0, -4], [20, 4, 4], {});
    block([0, 0, -4], [18, 2, 1], { measured: true, ior: 1.5 });
    expectHit(pickAt(52), wall, [6 * slope + 3 * inWater + bentSlope(inWater, 1 / 1.5), 0, -10]);
  });

  test('does not hide what it stands against', () => {
    const { wall, block, pickAt } = createPickStage();
    block([0, 0, -8], [40, 4, 4]);
    for (let x = 2; x < SIZE; x += 10)
      expectHit(pickAt(x), wall, [6 * slopeAt(x) + 4 * bentSlope(slopeAt(x), 1 / 1.33), 0, -10]);
  });

  test("bends at a sheet by its material's normal", () => {
    const { engine, wall, sheet, pickAt } = createPickStage();
    const material = engine.createMaterial({
      fragment: 'void surface(inout Surface s) { s.normal = normalize(vec3(1, 0, 1)); }',
    });
    sheet(-6, WHITE, { Mesh: { material }, Transmission: WATER });
    expectHit(pickAt(MIDDLE), wall, [-4 * Math.tan(Math.PI / 4 - Math.asin(Math.SQRT1_2 / 1.33)), 0, -10]);
  });

  test('is left upward through a level sheet', () => {
    const { engine, camera, sheet, pickAt } = createPickStage();
    const level = (y, angle) => ({ position: [0, y, 0], rotation: [Math.sin(angle / 2), 0, 0, Math.cos(angle / 2)] });
    sheet(0, WHITE, { Transform: level(2, -Math.PI / 2), Transmission: WATER });
    const roof = sheet(0, RED, { Transform: level(5, Math.PI / 2) });
    engine.set(camera, { Transform: level(0, Math.PI / 2) });
    expectHit(pickAt(52), roof, [2 * slope + 3 * bentSlope(slope, 1.33), 5, 0]);
  });

  test('leaves billboards facing the camera', () => {
    const { block, pane, pickAt } = createPickStage();
    block([0, 0, -4], [20, 4, 4]);
    const sprite = pane(-4, RED, undefined, { Transform: { position: [1.5, 0, -4] }, Billboard: {} });
    expectHit(pickAt(52), sprite, [2 * slope + 2 * inWater, 0, -4]);
  });

  test('bends less as it fades, and still bends where a filter turns it down', () => {
    const { engine, wall, sheet, block, pickAt } = createPickStage();
    const tank = block([0, 0, -4], [20, 4, 4]);
    const weed = sheet(-3, GREEN);
    expectHit(pickAt(52, { filter: (entity) => entity === wall }), wall, [6 * slope + 4 * inWater, 0, -10]);
    engine.set(tank, { Fade: { opacity: 0.5 } });
    expectHit(pickAt(52), weed, [2 * slope + bentSlope(slope, 1 / 1.165), 0, -3]);
  });
});

describe('thin and thick glass', () => {
  test('thin panes are crossed in a straight line, however many', () => {
    const { wall, sheet, pickAt } = createPickStage();
    for (let i = 0; i < 40; i++) sheet(-1 - i / 10, WHITE, { Transmission: {} });
    expectHit(pickAt(52), wall, [10 * slopeAt(52), 0, -10]);
  });

  test('a thickness shifts the pick once, also where the slab leans', () => {
    const { wall, pane, pickAt } = createPickStage({ camera: { projection: 'orthographic', height: 4 } });
    const Transform = { rotation: turned(Math.PI / 4), scale: [3, 3, 1] };
    pane(-5, WHITE, undefined, { Transform, Transmission: { thickness: 2 } });
    expectHit(pickAt(MIDDLE), wall, [-2 * Math.sin(Math.PI / 4 - Math.asin(Math.SQRT1_2 / 1.5)), 0, -10]);
  });
});

test.each([
  ['a slab', ({ sheet }) => sheet(-2, WHITE, { Transmission: { thickness: 2 } })],
  ['two slabs', ({ sheet }) => [-1, -3].map((z) => sheet(z, WHITE, { Transmission: { thickness: 1 } }))],
  ['a tank', ({ block }) => block([0, 0, -5], [20, 4, 6])],
])('a pick through %s finds what the picture shows', (_, addGlass) => {
  const stage = createPickStage();
  const bars = [RED, GREEN, BLUE].map((color, i) =>
    stage.pane(-6, color, undefined, { Transform: { position: [1 + i, 0, -6], scale: [0.5, 1, 1] } }),
  );
  addGlass(stage);
  const picture = stage.draw();
  const shownAt = (x) => {
    const bright = picture.at(x, MIDDLE).map((part) => part > 0.6);
    return bright[0] && bright[1] ? stage.wall : bars[bright.indexOf(true)];
  };
  const columns = Array.from({ length: 20 }, (_, i) => 35 + i);
  const plain = columns.filter((x) => shownAt(x - 1) === shownAt(x) && shownAt(x + 1) === shownAt(x));
  expect(new Set(plain.map(shownAt)).size).toBeGreaterThanOrEqual(3);
  expect(plain.map((x) => stage.pickAt(x).entity)).toEqual(plain.map(shownAt));
  const unbent = plain.map((x) => stage.engine.pick(x, MIDDLE, { filter: (it) => it <= bars[2] }).entity);
  expect(unbent).not.toEqual(plain.map(shownAt));
});

describe('what is hit', () => {
  test('glass that is rough, mostly opaque or black, unless a filter turns it down', () => {
    const { engine, wall, sheet, pickAt } = createPickStage();
    const glass = sheet(-2, WHITE, { Transmission: { roughness: 0.2 } });
    expect(pickAt(MIDDLE).entity).toBe(wall);
    for (const changes of [
      { Transmission: { roughness: 0.5 } },
      { Transmission: { roughness: 0, amount: 0.3 } },
      { Transmission: { amount: 1 }, Mesh: { color: BLACK } },
    ]) {
      engine.set(glass, changes);
      expectHit(pickAt(MIDDLE), glass, [0, 0, -2]);
      expect(pickAt(MIDDLE, { filter: (entity) => entity !== glass }).entity).toBe(wall);
    }
  });

  test('the solid part of a pane', () => {
    const { engine, wall, sheet, pickAt } = createPickStage();
    const material = engine.createMaterial({
      fragment: 'void surface(inout Surface s) { s.transmission = step(0.0, s.position.x); }',
    });
    const glass = sheet(-2, WHITE, { Mesh: { material }, Transmission: {} });
    expect([20, 44].map((x) => pickAt(x).entity)).toEqual([glass, wall]);
  });

  test('the nearest glass, if nothing is behind it', () => {
    const { engine, wall, sheet, block, pickAt } = createPickStage();
    engine.despawn(wall);
    const [window, tank] = [sheet(-1, WHITE, { Transmission: {} }), block([0, 0, -4], 4)];
    expectHit(pickAt(MIDDLE), window, [0, 0, -1]);
    expectHit(pickAt(MIDDLE, { filter: (entity) => entity === tank }), tank, [0, 0, -2]);
    expect(pickAt(MIDDLE, { filter: () => false })).toBeUndefined();
  });

  test("only what is on the camera's layers, and no fainter than minAlpha", () => {
    const { engine, wall, pane, block, pickAt } = createPickStage();
    block([0, 0, -4], 4);
    const jellyfish = pane(-4, RED, { opacity: 0.3 });
    expect(pickAt(MIDDLE).entity).toBe(jellyfish);
    expect(pickAt(MIDDLE, { minAlpha: 0.5 }).entity).toBe(wall);
    engine.set(jellyfish, { Layers: { mask: 2 } });
    expect(pickAt(MIDDLE).entity).toBe(wall);
  });

  test('never what is despawned while pickAsync is on its way', async () => {
    const { engine, wall, pane, block } = createPickStage();
    const [tank, fish] = [block([0, 0, -4], 4), pane(-4, RED)];
    const hit = engine.pickAsync(MIDDLE, MIDDLE, THROUGH);
    for (const entity of [tank, fish]) engine.despawn(entity);
    expect((await hit).entity).toBe(wall);
  });

  test('the first surface in a scene without glass, and nothing for a wrong option', () => {
    const { wall, pickAt } = createPickStage();
    expectHit(pickAt(MIDDLE), wall, [0, 0, -10]);
    expect(() => pickAt(MIDDLE, { throughGlass: 'yes' })).toThrow(/true or false for throughGlass/);
  });
});

test('after warmUp, a pick through glass links nothing', async () => {
  const canvas = createCanvas(SIZE);
  const links = vi.spyOn(contextOf(canvas), 'linkProgram');
  const { engine, block, pane, pickAt } = createPickStage({ canvas });
  block([0, 0, -4], 4);
  const fish = pane(-4, RED);
  await engine.warmUp();
  expect(links).toHaveBeenCalled();
  links.mockClear();
  expect(pickAt(MIDDLE).entity).toBe(fish);
  expect(links).not.toHaveBeenCalled();
});
