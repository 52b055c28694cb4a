import { box, quad, sphere } from '@pellucid/core';
import { describe, expect, it, vi } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import {
  BLUE,
  GREEN,
  RED,
  TECHNIQUES,
  WHITE,
  countDifferences,
  createStage,
  expectColor,
} from '../../../test-kit/stage.ts';
import { paint, solid } from '../../../test-kit/textures.ts';

const HALF = { opacity: 0.5 };
const RED_OVER_BLUE = [0.5, 0, 0.25];
const BLUE_OVER_RED = [0.25, 0, 0.5];

const paneAt = (z) => ({ ...quad(), positions: quad().positions.map((value, i) => (i % 3 === 2 ? z : value)) });

describe('the sorted order', () => {
  it.each([false, true])('goes by the centre of the bounds, not the origin (red first: %s)', (redFirst) => {
    const { engine, pane, draw } = createStage();
    const panes = [
      [RED, -2],
      [BLUE, -4],
    ];
    for (const [color, z] of redFirst ? panes : panes.toReversed()) {
      pane(0, color, HALF, { Mesh: { geometry: engine.createGeometry(paneAt(z)) } });
    }
    expectColor(draw().centre, RED_OVER_BLUE);
  });

  it.each([0, 8])('goes by depth in an orthographic view, with the panes %s toward the back', (shift) => {
    const { pane, draw } = createStage({ camera: { projection: 'orthographic', height: 4, near: -20 } });
    pane(0, RED, HALF, { Transform: { position: [4, 0, shift - 2], scale: [5, 1, 1] } });
    pane(shift - 3, BLUE, HALF);
    expectColor(draw().centre, RED_OVER_BLUE);
  });

  it('goes by distance in a perspective view, or by depth or not at all on request', () => {
    const { engine, camera, pane, draw } = createStage();
    pane(0, RED, HALF, { Transform: { position: [4, 0, -2], scale: [5, 1, 1] } });
    pane(-3, BLUE, HALF);
    expectColor(draw().centre, BLUE_OVER_RED);
    engine.transparency.sortBy = 'depth';
    expectColor(draw().centre, RED_OVER_BLUE);
    engine.set(camera, { TransparencyView: { sortBy: 'none' } });
    expectColor(draw().centre, BLUE_OVER_RED);
  });

  it('tells apart neighbouring floats', () => {
    const { pane, draw } = createStage({ camera: { far: 2000 } });
    pane(-1000, RED, HALF, { Transform: { scale: 100 } });
    pane(-1000 - 2 ** -14, BLUE, HALF, { Transform: { scale: 100 } });
    expectColor(draw().centre, RED_OVER_BLUE);
  });

  it('adds the bias, and puts order first', () => {
    const { engine, pane, draw } = createStage();
    const red = pane(-2, RED, { ...HALF, bias: 2.5 });
    pane(-4, BLUE, HALF);
    expectColor(draw().centre, BLUE_OVER_RED);
    engine.set(red, { Transparency: { bias: 1e9, order: 1 } });
    expectColor(draw().centre, RED_OVER_BLUE);
  });

  it('keeps spawn order among equals while others come and go', () => {
    const { engine, pane, draw } = createStage();
    const random = createRandom(1);
    const bystander = () => pane(0, GREEN, HALF, { Transform: { position: [3, 3, random.between(-4, -3)] } });
    const others = Array.from({ length: 80 }, bystander);
    pane(-3, BLUE, HALF);
    engine.despawn(others.shift());
    pane(-3, RED, HALF);
    for (let frame = 0; frame < 100; frame++) {
      for (let i = random.integer(5); i > 0 && others.length; i--)
        engine.despawn(others.splice(random.integer(others.length), 1)[0]);
      for (let i = random.integer(4); i > 0; i--) others.push(bystander());
      expectColor(draw().centre, RED_OVER_BLUE);
    }
  });

  it("is each camera's own", () => {
    const { engine, camera, pane, draw } = createStage();
    pane(-2, RED, HALF, { Mesh: { doubleSided: true } });
    pane(-4, BLUE, HALF, { Mesh: { doubleSided: true } });
    engine.set(camera, { Camera: { viewport: [0, 0, 0.5, 1] } });
    engine.spawn({ Transform: { position: [0, 0, -6], lookAt: [0, 0, 0] }, Camera: { viewport: [0.5, 0, 0.5, 1] } });
    const { at } = draw();
    expectColor(at(16, 32), RED_OVER_BLUE);
    expectColor(at(48, 32), BLUE_OVER_RED);
  });

  it('swaps in the same frame in which a parent turns', () => {
    const { engine, pane, draw } = createStage();
    const parent = engine.spawn({ Transform: { position: [0, 0, -3] } });
    for (const [z, color] of [
      [1, RED],
      [-1, BLUE],
    ])
      pane(z, color, HALF, { Transform: { parent }, Mesh: { doubleSided: true } });
    expectColor(draw().centre, RED_OVER_BLUE);
    engine.set(parent, { Transform: { rotation: [0, 1, 0, 0] } });
    expectColor(draw().centre, BLUE_OVER_RED);
  });
});

describe.each(TECHNIQUES)('what is written straight into a store, under %s,', (technique) => {
  it('spoils that entity alone', () => {
    vi.spyOn(console, 'warn').mockImplementation(() => {});
    const { engine, pane, draw } = createStage({ technique });
    const { Transform, Transparency, Mesh } = engine.components;
    const random = createRandom(2);
    const spawnSome = () =>
      Array.from({ length: 20 }, () => pane(random.between(-9, -2), random.color(), { opacity: 0.2 }));
    spawnSome();
    const spoilers = [
      (entity) => (Transform.position.z[entity] = NaN),
      (entity) => (Transform.position.x[entity] = Infinity),
      (entity) => (Transform.scale.y[entity] = -Infinity),
      (entity) => (Transform.rotation.w[entity] = 0),
      (entity) => (Transform.parent[entity] = entity),
      (entity) => (Transparency.bias[entity] = NaN),
      (entity) => (Transparency.opacity[entity] = NaN),
      (entity) => (Transparency.blend[entity] = 999),
      (entity) => (Mesh.geometry[entity] = 999),
      (entity) => (Mesh.color.r[entity] = NaN),
      (entity) => (Transform.scale.x[entity] = Transform.scale.y[entity] = Transform.scale.z[entity] = 0),
    ];
    const victims = spoilers.map(() => pane(-5, WHITE, HALF));
    spawnSome();
    draw();
    victims.forEach((entity, i) => spoilers[i](entity));
    const spoiled = draw();
    victims.forEach(engine.despawn);
    expect(countDifferences(spoiled, draw())).toBe(0);
  });
});

describe('merged draws', () => {
  function crowd(count, { textureSizes, mode = 'blend', alone = false }) {
    const stage = createStage({ size: 128 });
    const { engine } = stage;
    const random = createRandom(3);
    const geometries = [quad(), box(), sphere({ segments: 6 })].map(engine.createGeometry);
    const textures = textureSizes.map((size) => {
      const texel = [...random.color().map((value) => value * 255), 200];
      return engine.createTexture(paint(size, size, () => texel));
    });
    // A material of its own keeps an entity from sharing a draw with its neighbours.
    const materials = alone ? [engine.createMaterial({}), engine.createMaterial({})] : [];
    for (let i = 0; i < count; i++) {
      engine.spawn({
        Transform: {
          position: [...random.vector(6).slice(1), -8],
          rotation: random.rotation(),
          scale: [random.pick([1, -1]), 1, 1],
        },
        Mesh: {
          geometry: random.pick(geometries),
          texture: random.pick(textures),
          material: materials[i % 2],
          doubleSided: random.chance(0.5),
          unlit: true,
        },
        Transparency: {
          mode,
          opacity: 0.7,
          blend: random.pick(['alpha', 'alpha', 'additive']),
          order: alone ? i : 0,
          bias: -i * 100,
        },
      });
    }
    return { picture: stage.draw(), drawCalls: engine.stats.drawCalls };
  }

  const EIGHT_SIZES = [1, 2, 3, 4, 5, 6, 7, 8];

  it.each(['blend', 'cutout'])('take 10,000 mixed entities in at most 4 calls (%s)', (mode) => {
    const { picture, drawCalls } = crowd(10_000, { textureSizes: EIGHT_SIZES, mode });
    expect(picture.count(([r, g, b]) => r + g + b > 0)).toBeGreaterThan(9000);
    expect(drawCalls).toBeLessThanOrEqual(4);
  });

  it.each([
    ['eight textures', EIGHT_SIZES],
    ['more textures than a draw can bind', Array.from({ length: 30 }, (_, i) => 1 + (i % 13))],
  ])('give the very picture of a draw for each entity, with %s', (_, textureSizes) => {
    const [merged, separate] = [false, true].map((alone) => crowd(600, { textureSizes, alone }));
    expect(separate.drawCalls).toBe(600);
    expect(merged.drawCalls).toBeLessThan(100);
    expect(countDifferences(merged.picture, separate.picture, 1)).toBe(0);
  });

  it('keep large meshes, streaks of one mesh and small meshes in order', () => {
    const { engine, pane, draw } = createStage();
    const [heavy, large] = [8, 40].map((columns) =>
      engine.createGeometry(quad({ width: 2, height: 2, columns, rows: columns })),
    );
    const texture = engine.createTexture(solid([255, 255, 255, 255]));
    let expected = [0, 0, 0];
    for (let i = 0; i < 60; i++) {
      const color = createRandom(i).color();
      pane(
        -9 + i / 10,
        color,
        { opacity: 0.2 },
        { Mesh: { texture, ...(i < 50 ? { geometry: heavy } : i % 3 ? {} : { geometry: large }) } },
      );
      expected = expected.map((value, k) => value * 0.8 + color[k] * 0.2);
    }
    expectColor(draw().centre, expected);
    expect(engine.stats.drawCalls).toBe(8);
  });
});
