import { box, sphere } from '@pellucid/core';
import { expect, it } from 'vitest';
import { contextOf, countObjects } from '../../../test-kit/gl-objects.ts';
import { BLUE, RED, WHITE, createCanvas, createStage, expectColor } from '../../../test-kit/stage.ts';
import { solid } from '../../../test-kit/textures.ts';
import { createGlassStage, srgb } from './glass-stage.ts';

const FLOOR = [-Math.SQRT1_2, 0, 0, Math.SQRT1_2];

it('a fade that rounds to 1 is opaque, and one that nears 0 ends', () => {
  const { engine, pane, draw } = createStage();
  const entity = pane(-2, RED, undefined, { Fade: {} });
  const queuesAt = (opacity) => {
    engine.set(entity, { Fade: { opacity } });
    draw();
    return [engine.transparency.stats.opaque, engine.transparency.stats.transparent];
  };
  expect([0.999, 0.99, 0.001, 1e-8].map(queuesAt)).toEqual([
    [1, 0],
    [0, 1],
    [0, 1],
    [0, 0],
  ]);
});

it('a NaN that is written to glass hides it', () => {
  const { engine, glass, draw } = createGlassStage({ wall: [0.5, 0.5, 0.5] });
  const entity = glass(-2, RED, { thickness: 0.5, ior: 1.5 });
  for (const field of ['amount', 'ior', 'roughness', 'thickness', 'dispersion', 'attenuationDistance']) {
    const column = engine.components.Transmission[field];
    const value = column[entity];
    column[entity] = NaN;
    expectColor(draw().centre, [0.5, 0.5, 0.5]);
    column[entity] = value;
    expect(draw().centre[1], field).toBeLessThan(0.1);
  }
});

it('with linear blending, a colour multiplies its texture in linear light', () => {
  const { engine, pane, draw } = createGlassStage();
  const texture = engine.createTexture(solid([64, 128, 188, 255]));
  pane(-2, srgb(0.05, 0.05, 0.05), undefined, { Mesh: { texture } });
  expectColor(draw().centre, [8 / 255, 27 / 255, 44 / 255], 1);
});

it('measured glass has no dark line on its silhouette', () => {
  const { engine, glass, draw } = createGlassStage({ antialias: true, wall: [0.5, 0.5, 0.5] });
  const tint = { measured: true, attenuationColor: [0.35, 0.75, 0.7], attenuationDistance: 2 };
  const cube = glass(-4, WHITE, tint, { Mesh: { geometry: engine.createGeometry(box()) } });
  for (const width of [2.02, 2.04, 2.06, 2.08, 2.1]) {
    engine.set(cube, { Transform: { scale: [width, width, 1] } });
    const picture = draw();
    expect(
      picture.count(([red]) => red < picture.centre[0] - 0.01),
      `${width} wide`,
    ).toBe(0);
  }
});

it('a cloth just under slightly rough glass shows, at a slant too', () => {
  const { engine, camera, pane, draw } = createStage({ clearColor: BLUE, camera: { fov: 40 } });
  engine.set(camera, { Transform: { position: [0, 1, 3], lookAt: [0, 0, 0] } });
  pane(0, RED, undefined, { Transform: { position: [0, -0.002, 0], rotation: FLOOR } });
  const isCloth = ([red, , blue]) => red > blue;
  const bare = draw().count(isCloth);
  pane(0, WHITE, undefined, { Transform: { rotation: FLOOR }, Transmission: { roughness: 0.07 } });
  expect(draw().count(isCloth)).toBeGreaterThan(bare * 0.99);
});

it('a camera that has gone leaves no counts of moving layers on the GPU', async () => {
  const canvas = createCanvas();
  const live = countObjects(contextOf(canvas));
  const { engine, camera, pane } = createStage({ canvas, technique: 'exact' });
  const material = engine.createMaterial({
    reach: 0.1,
    vertex: 'void displace(inout Vertex v) { v.position.z += 0.1 * sin(time); }',
  });
  pane(-3, RED, { opacity: 0.5 }, { Mesh: { material } });
  pane(-3, BLUE, { opacity: 0.5 }, { Mesh: { geometry: engine.createGeometry(sphere({ segments: 8 })) } });
  engine.despawn(camera);
  const buffers = [];
  for (let level = 0; level < 3; level++) {
    const own = engine.spawn({ Camera: {} });
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame).then(() => engine.step(0.01));
    engine.despawn(own);
    for (let frame = 0; frame < 10; frame++) engine.step(0.01);
    buffers.push(live().Buffer);
  }
  expect(new Set(buffers).size).toBe(1);
});
