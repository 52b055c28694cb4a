import { box, picking, quad, sphere } from '@pellucid/core';
import { shadows } from '@pellucid/render-transparency';
import { mat4 } from 'gl-matrix';
import { describe, expect, it } from 'vitest';
import { BLUE, GREEN, RED, TECHNIQUES, WHITE, countDifferences, createStage, expectColor } from '../test-kit/stage.ts';
import { paint } from '../test-kit/textures.ts';

const ORTHOGRAPHIC = { projection: 'orthographic', height: 2 };
const MATT = { Mesh: { unlit: false }, Shading: { specular: 0 } };
const scaling = (scale) => mat4.fromScaling([], scale);

/** Red at its top left, and blue elsewhere. */
const markedTexture = (engine) =>
  engine.createTexture(
    paint(2, 2, (x, y) => (x + y ? [0, 0, 255, 255] : [255, 0, 0, 255])),
    { filter: 'nearest', mipmaps: false },
  );

describe('mirrored camera matrices', () => {
  it.each(TECHNIQUES)('give the mirrored picture under %s', (technique) => {
    const { engine, camera, pane, draw } = createStage({ technique });
    engine.use(picking()).spawn({ Transform: { position: [1, 2, 3], lookAt: [0, 0, 0] }, Light: {} });
    const at = (x, y, more) => ({ position: [x, y, -3], rotation: [0.2, 0.3, 0.1, 1], ...more });
    const [small, large] = [box(), sphere({ segments: 64 })].map(engine.createGeometry);
    const lit = { unlit: false, texture: markedTexture(engine) };
    const wall = pane(0, WHITE, undefined, { Transform: at(-1.6, 1.5), Mesh: lit });
    pane(0, WHITE, { opacity: 0.6 }, { Transform: at(1.5, 1.5), Mesh: { ...lit, geometry: small, doubleSided: true } });
    pane(0, WHITE, { opacity: 0.6 }, { Transform: at(0, 0, { scale: [-1, 1, 1] }), Mesh: { ...lit, geometry: large } });
    pane(0, WHITE, { opacity: 0.6 }, { Transform: at(-1.53, -1.65), Mesh: lit, Billboard: {} });
    pane(0, WHITE, { opacity: 0.6 }, { Transform: at(1.53, -1.65), Mesh: lit, Billboard: { mode: 'upright' } });

    const lenses = [mat4.perspective([], Math.PI / 2, 1, 0.1, 100), mat4.ortho([], -3, 3, -3, 3, 0.1, 100)];
    for (const lens of lenses) {
      engine.set(camera, { CameraMatrices: { view: scaling([1, 1, 1]), projection: lens } });
      const plain = draw();
      expect(plain.count(([r, , b]) => r + b > 0.2)).toBeGreaterThan(1000);
      const [x, y, z, none] = [-1, 1, 1, 1].map((_, axis) => scaling([0, 1, 2].map((k) => (k === axis ? -1 : 1))));
      for (const [view, projection, flipsX, flipsY] of [
        [x, lens, true, false],
        [y, lens, false, true],
        [none, mat4.multiply([], x, lens), true, false],
        [x, mat4.multiply([], x, lens), false, false],
        [z, mat4.multiply([], lens, z), false, false],
      ]) {
        engine.set(camera, { CameraMatrices: { view, projection } });
        const seenAt = (column, row) => [flipsX ? 63 - column : column, flipsY ? 63 - row : row];
        const differs = (color, ...place) =>
          plain.at(...seenAt(...place)).some((v, k) => Math.abs(v - color[k]) > 0.02);
        // A pixel centre that lies on an edge may go to the other side of it.
        expect(draw().count(differs)).toBeLessThan(5);
        if (technique === 'sorted') expect(engine.pick(...seenAt(15, 16)).entity).toBe(wall);
      }
    }
  });

  it('tell a material which side is the back', () => {
    const { engine, camera, pane, draw } = createStage();
    const fragment = 'void surface(inout Surface s) { s.color = s.isBack ? vec3(1, 0, 0) : vec3(0, s.normal.z, 0); }';
    const entity = pane(-2, WHITE, undefined, {
      Mesh: { material: engine.createMaterial({ fragment }), doubleSided: true },
    });
    engine.set(camera, { CameraMatrices: { view: scaling([-1, 1, 1]), projection: mat4.perspective([], 1, 1, 1, 9) } });
    expectColor(draw().centre, GREEN);
    engine.set(entity, { Transform: { rotation: [0, 1, 0, 0] } });
    expectColor(draw().centre, RED);
  });
});

describe('billboards', () => {
  it.each(['camera', 'upright'])("flip on the axis of a negative scale, their own or a parent's (%s)", (mode) => {
    const { engine, pane, draw } = createStage({ camera: ORTHOGRAPHIC });
    let context;
    engine.use((given) => void (context = given));
    const parent = engine.spawn({ Transform: {} });
    // In another block of ids than its parent.
    for (let i = 0; i < 300; i++) engine.spawn();
    const Mesh = { texture: markedTexture(engine), unlit: false };
    const sprite = pane(0, WHITE, {}, { ...MATT, Transform: { parent }, Mesh, Billboard: { mode } });
    engine.set(parent, { Transform: { position: [0, 0, -5] } });
    engine.spawn({ Light: {} });
    const scales = [0, 1, 2, 3, 4, 7].map((bits) => [1, 2, 4].map((bit) => (bits & bit ? -1 : 1)));
    for (const own of [...scales, [-1, 1, 0]]) {
      engine.set(sprite, { Transform: { scale: own } });
      for (const inherited of scales) {
        engine.set(parent, { Transform: { scale: inherited } });
        const [x, y] = [0, 1].map((axis) => own[axis] * inherited[axis]);
        const { at } = draw();
        expectColor(at(32 - 16 * x, 32 - 16 * y), RED);
        expectColor(at(32 + 16 * x, 32 + 16 * y), BLUE);
        const rows = context.scene.matrixOf(sprite, new Float64Array(12), context.renderer.views[0]);
        expect([rows[0], rows[5]].map(Math.round)).toEqual([x, y]);
      }
    }
  });

  it('cast and receive shadows, but do not shade themselves', () => {
    const { engine, pane, draw } = createStage({ camera: { ...ORTHOGRAPHIC, height: 4 } });
    const light = engine.use(shadows()).spawn({ Light: {}, ShadowMap: { resolution: 256 } });
    const sprite = pane(-5, WHITE, undefined, { ...MATT, Billboard: {} });
    for (const mode of ['camera', 'upright']) {
      for (const position of [
        [-1, 0, 1],
        [3, 1, 1],
        [0, 2, 1],
        [0.4, 5, 0.5],
      ]) {
        engine.set(sprite, { Billboard: { mode } });
        engine.set(light, { Transform: { position, lookAt: [0, 0, 0] } });
        const lit = position[2] / Math.hypot(...position);
        expect(
          draw().count(([r]) => Math.abs(r - lit) < 0.01),
          `${mode} ${position}`,
        ).toBe(32 * 32);
      }
    }
    engine.set(light, { Transform: { position: [-1, 0, 1], lookAt: [0, 0, 0] } });
    pane(0, WHITE, undefined, { Transform: { position: [-2.5, 0, -2], scale: 0.3 } });
    pane(-6, WHITE, undefined, { ...MATT, Transform: { scale: 3 }, Shadows: { cast: false } });
    const { at } = draw();
    expect([at(22, 32), at(40, 32), at(56, 32), at(8, 32)].map(([r]) => Math.round(r))).toEqual([1, 0, 0, 1]);
  });
});

describe('shadow passes', () => {
  it.each([
    ['cameraPosition', 'step(distance(cameraPosition, s.position), 8.0)'],
    ['s.toCamera', 'step(0.95, s.toCamera.z) * step(cameraPosition.z, 8.0)'],
  ])("give a material each camera's own %s", (_, alpha) => {
    const { engine, camera, pane, draw } = createStage({ camera: { ...ORTHOGRAPHIC, viewport: [0, 0, 1, 0.5] } });
    engine.use(shadows());
    engine.set(camera, { Transform: { position: [50, 0, 5] } });
    engine.spawn({ Transform: { position: [50, 0, 20] }, Camera: { ...ORTHOGRAPHIC, viewport: [0, 0.5, 1, 0.5] } });
    engine.spawn({ Transform: { position: [-1, 0, 1], lookAt: [0, 0, 0] }, Light: {}, ShadowMap: { resolution: 64 } });
    pane(0, WHITE, undefined, { ...MATT, Transform: { position: [50, 0, 0], scale: 2 }, Shadows: { cast: false } });
    const material = engine.createMaterial({ fragment: `void surface(inout Surface s) { s.alpha = ${alpha}; }` });
    pane(0, GREEN, { mode: 'cutout' }, { Transform: { position: [49.5, 0, 1], scale: 0.4 }, Mesh: { material } });
    const { at } = draw();
    expectColor(at(24, 16), GREEN);
    expectColor(at(40, 16), [0, 0, 0]);
    for (const x of [24, 40]) expectColor(at(x, 48), [0.707, 0.707, 0.707]);
  });
});

describe('far from the origin', () => {
  it('meshes are culled, sorted, lit, shadowed, fogged and picked as at home', () => {
    const { engine, camera, pane, draw } = createStage({ technique: 'sorted', size: 128 });
    engine.use(shadows()).use(picking());
    // Every position is a multiple of 1/16, which a float holds up to a million.
    const parent = engine.spawn({ Transform: {} });
    const at = (position, more) => ({ parent, position, ...more });
    const geometry = engine.createGeometry(box());
    const rotation = [-0.4, 0.2, 0.1, 1];
    engine.set(camera, { Transform: at([0, 0, 0]), Fog: { density: 1, start: 0.5 } });
    const sun = engine.spawn({ Transform: at([0, 0, -1], { rotation }), Light: { intensity: 0.5 }, ShadowMap: {} });
    engine.spawn({ Transform: at([0.25, 0, -0.75]), Light: { type: 'point', range: 0.6 } });
    pane(0, WHITE, undefined, { ...MATT, Transform: at([0, 0, -1], { scale: 0.9 }) });
    const small = { scale: 0.15, rotation };
    const cube = pane(0, RED, undefined, { Transform: at([0, 0, -0.75], small), Mesh: { geometry, unlit: false } });
    pane(0, GREEN, { opacity: 0.5 }, { Transform: at([-0.25, 0.25, -0.75], small) });
    pane(0, BLUE, { opacity: 0.5 }, { Transform: at([-0.25, 0.25, -0.8125], small) });
    // Its bounds have a centre that no float can hold out there, and which would round to outside the picture.
    const speck = quad({ width: 0.012, height: 0.012 });
    const positions = speck.positions.map((value, i) => (i % 3 ? value : value - 0.025));
    const Mesh = { geometry: engine.createGeometry({ ...speck, positions }) };
    pane(0, RED, undefined, { Transform: at([0.25, 0, -0.25]), Mesh });

    const maps = [{ strength: 0 }, { strength: 1, extent: 0 }, { strength: 1, extent: 3 }];
    const drawWith = (ShadowMap) => (engine.set(sun, { ShadowMap }), draw());
    const home = maps.map(drawWith);
    expect(countDifferences(home[0], home[1], 40)).toBeGreaterThan(300);
    for (const away of [1e4, 1e5, 1e6]) {
      engine.set(parent, { Transform: { position: [away, away, -away] } });
      const [unshadowed, ...shadowed] = maps.map(drawWith);
      expect(countDifferences(unshadowed, home[0], 1)).toBe(0);
      // The map's texels are laid out from the origin, so the pixels on a shadow's outline may differ.
      shadowed.forEach((picture, i) => expect(countDifferences(picture, home[i + 1], 2)).toBeLessThan(128));
      expect(engine.pick(64, 64).entity).toBe(cube);
      expect(engine.pick(121, 64)?.entity).toBe(cube + 3);
    }
  });

  it('a caster beside the map takes no precision from it', () => {
    const { engine, pane, draw } = createStage();
    engine.use(shadows()).spawn({ Transform: { rotation: [0, 0.3, 0, 1] }, Light: {}, ShadowMap: { extent: 8 } });
    pane(-1.05, WHITE, undefined, MATT);
    pane(-1, WHITE, undefined, { ...MATT, Transform: { scale: 0.3 } });
    const alone = draw();
    pane(1e7, WHITE);
    expect(countDifferences(draw(), alone, 2)).toBe(0);
  });
});
