import { box, sphere } from '@pellucid/core';
import { expect, it, vi } from 'vitest';
import { loseGpu } from '../../../test-kit/backend.ts';
import {
  BLACK,
  BLUE,
  GREEN,
  RED,
  WHITE,
  countDifferences,
  createCanvas,
  expectColor,
} from '../../../test-kit/stage.ts';
import { ascii, directionAt, radianceFile } from './radiance-file.ts';
import { createPhysicalStage, dot, grey, toLinear, unit } from './stage.ts';

const MIRROR = { metalness: 1, roughness: 0 };
const SIDES = [
  [[1, 0, 0], RED],
  [
    [-1, 0, 0],
    [0, 1, 1],
  ],
  [[0, 1, 0], GREEN],
  [
    [0, -1, 0],
    [1, 0, 1],
  ],
  [[0, 0, 1], BLUE],
  [
    [0, 0, -1],
    [1, 1, 0],
  ],
];
const sideAt = (x, y) => SIDES.find(([axis]) => dot(axis, directionAt(64, 32, x, y)) > 0.8)?.[1] ?? BLACK;

function sidesAsPng() {
  const pen = new OffscreenCanvas(64, 32).getContext('2d');
  const bytes = Array.from({ length: 64 * 32 }, (_, i) => [...sideAt(i % 64, i >> 6), 1].map((part) => part * 255));
  pen.putImageData(new ImageData(Uint8ClampedArray.from(bytes.flat()), 64), 0, 0);
  return pen.canvas.convertToBlob();
}

it.each([
  ['a Radiance file', () => new File([radianceFile(64, 32, sideAt)], 'sky.png', { type: 'image/png' })],
  ['a PNG', async () => new File([await sidesAsPng()], 'sky.hdr')],
])('%s is told by its content, and lies the same way as sky and in a mirror', async (_, make) => {
  const { engine, camera, surface, draw } = createPhysicalStage({ camera: { fov: 60 } });
  const map = await engine.loadEnvironment(await make());
  const sky = engine.spawn({ Environment: { map, background: true } });
  const cube = surface(MIRROR, {
    Transform: { position: [0, 0, 0], scale: [0.6, 0.6, 0.6] },
    Mesh: { geometry: engine.createGeometry(box()) },
  });
  SIDES.forEach(([axis, color], i) => {
    engine.set(camera, { Transform: { position: axis.map((part) => part * 2 + 0.01), lookAt: [0, 0, 0] } });
    const { centre, at } = draw();
    expectColor(centre, color, 1);
    expectColor(at(32, 8), SIDES[i ^ 1][1], 0);
  });

  // A quarter turn takes +x to −z, and +z to +x.
  engine.set(sky, { Environment: { rotation: Math.PI / 2, intensity: 0.5 } });
  expectColor(draw().centre, [grey(0.5)[0], 0, 0], 1);
  engine.set(camera, { Transform: { position: [-2, 0, 0], lookAt: [0, 0, 0] } });
  engine.despawn(cube);
  expectColor(draw().centre, [0, 0, grey(0.5)[0]], 1);
  engine.set(sky, { Environment: { blur: 1 } });
  expect(draw().centre[0]).toBeGreaterThan(0.1);
  engine.set(sky, { Environment: { background: false } });
  expectColor(draw().centre, BLACK, 0);
});

function withoutFloatTargets() {
  const canvas = createCanvas();
  const { getExtension } = WebGL2RenderingContext.prototype;
  vi.spyOn(WebGL2RenderingContext.prototype, 'getExtension').mockImplementation(function (name) {
    return /color_buffer/i.test(name) ? null : getExtension.call(this, name);
  });
  return canvas;
}

it.each([
  ['with', createCanvas],
  ['without', withoutFloatTargets],
])('a sun of one texel lights a ball by the cosine, %s float targets', async (_, canvasOf) => {
  const { engine, surface, draw } = createPhysicalStage({ canvas: canvasOf() });
  const [width, height, sunX, sunY, sunLight] = [256, 128, 170, 50, 2 ** 17];
  const toSun = directionAt(width, height, sunX, sunY);
  const solidAngle = ((2 * Math.PI ** 2) / (width * height)) * Math.hypot(toSun[0], toSun[2]);
  const file = radianceFile(width, height, (x, y) => Array(3).fill(x === sunX && y === sunY ? sunLight : 2));
  const intensity = (0.8 * Math.PI) / (sunLight * solidAngle);
  engine.spawn({ Environment: { map: await engine.loadEnvironment(file), intensity } });
  const Mesh = { geometry: engine.createGeometry(sphere({ radius: 1, segments: 64 })) };
  const ball = surface({}, { Mesh, Specular: { amount: 0 } });
  const normalAt = (x, y) => {
    const across = [(x - 31.5) / 32, (31.5 - y) / 32];
    return [...across, Math.sqrt(1 - dot(across, across))];
  };
  const isWrong = ([red], x, y) =>
    normalAt(x, y)[2] > 0.3 &&
    Math.abs(toLinear(red) - 2 * intensity - 0.8 * Math.max(dot(normalAt(x, y), toSun), 0)) > 0.02;
  expect(draw().count(isWrong)).toBe(0);

  // No blotches: a reflection falls away steadily from its one peak.
  const halfway = unit([toSun[0], toSun[1], toSun[2] + 1]);
  const [peakX, peakY] = [Math.round(31.5 + halfway[0] * 32), Math.round(31.5 - halfway[1] * 32)];
  for (const roughness of [0.15, 0.3, 0.5]) {
    engine.set(ball, { Physical: { metalness: 1, roughness } });
    const { at } = draw();
    expect(at(peakX, peakY)[0]).toBe(1);
    for (let x = peakX; x > 8; x--) expect(at(x - 1, peakY)[0]).toBeLessThan(at(x, peakY)[0] + 1.5 / 255);
  }
});

it('an environment counts as a light; without any, physical meshes get a studio', async () => {
  const { engine, camera, surface, pane, draw } = createPhysicalStage();
  const half = (x) => ({ position: [x, 0, -3], scale: [0.5, 1, 1] });
  pane(-3, WHITE, undefined, { Transform: half(0.5), Mesh: { unlit: false }, Shading: { specular: 0 } });
  const byDefault = draw().at(48, 32);
  surface({ metalness: 1 }, { Transform: half(-0.5) });
  const studio = draw().at(16, 32);
  expect(studio[0]).toBeGreaterThan(0.5);
  expectColor(draw().at(48, 32), byDefault, 0);

  const light = engine.spawn({ Light: { type: 'ambient', intensity: 0 } });
  expectColor(draw().at(16, 32), BLACK, 0);
  engine.despawn(light);
  const map = await engine.loadEnvironment(radianceFile(16, 8, () => [0.25, 0.25, 0.25]));
  engine.spawn({ Environment: { map } });
  for (const x of [16, 48]) expectColor(draw().at(x, 32), grey(0.25), 1);
  engine.set(camera, { Environment: { map, intensity: 2 } });
  for (const x of [16, 48]) expectColor(draw().at(x, 32), grey(0.5), 1);
  engine.set(camera, { Environment: null });
  map.dispose();
  expectColor(draw().at(16, 32), studio, 0);
  expect(() => engine.spawn({ Environment: { map } })).toThrow(/has been disposed/);
});

it('a camera that does not clear leaves the shared sky out, and a lost context brings all back', async () => {
  const { engine, canvas, surface, texture, draw } = createPhysicalStage({ camera: { fov: 90 } });
  engine.spawn({ Environment: { map: await engine.loadEnvironment(radianceFile(64, 32, sideAt)), background: true } });
  surface({ metalness: 1, roughness: 0.3, normalMap: texture([[[150, 128, 250, 255]]]) });
  const before = draw();
  expect(before.centre[2]).toBeGreaterThan(0.8);
  engine.spawn({ Transform: { position: [0, 0, -9] }, Camera: { clear: false, order: 1 } });
  expect(countDifferences(draw(), before)).toBe(0);

  const restore = loseGpu(canvas);
  engine.step();
  await restore();
  expect(countDifferences(draw(), before)).toBe(0);
});

it('a bad file is refused by name, with the remedy', async () => {
  const { engine } = createPhysicalStage();
  const load = (bytes) => engine.loadEnvironment(new File([Uint8Array.from(bytes)], 'sky.hdr'));
  const hugePng = new Uint8Array(await (await sidesAsPng()).arrayBuffer()).with(17, 1);
  await expect(load(radianceFile(64, 32, sideAt).subarray(0, 300))).rejects.toThrow(
    /sky.hdr did not load: it is cut short/,
  );
  await expect(load([])).rejects.toThrow(/it is empty/);
  await expect(load(ascii('<!DOCTYPE html><title>Home</title>'))).rejects.toThrow(/a web page/);
  await expect(load([0x76, 0x2f, 0x31, 1, 2, 0])).rejects.toThrow(/OpenEXR/);
  await expect(load(ascii('nothing that is known'))).rejects.toThrow(/neither a Radiance/);
  await expect(load(hugePng)).rejects.toThrow(/65,600 pixels along a side/);
  await expect(engine.loadEnvironment({})).rejects.toThrow(/takes the address/);
  const address = URL.createObjectURL(new Blob([radianceFile(2, 1, () => WHITE)]));
  await expect(engine.loadEnvironment(address, { signal: AbortSignal.abort() })).rejects.toMatchObject({
    name: 'AbortError',
  });
  expect((await engine.loadEnvironment(address)).width).toBe(2);
  expect(() => engine.spawn({ Environment: { map: 'sky.hdr' } })).toThrow(/engine.loadEnvironment/);
});

it('of several environments the first spawned counts, whichever have gone', async () => {
  const { engine, draw } = createPhysicalStage();
  const map = await engine.loadEnvironment(radianceFile(16, 8, () => [0.25, 0.25, 0.25]));
  const [first] = [1, 2, 3].map((intensity) => engine.spawn({ Environment: { map, intensity, background: true } }));
  expectColor(draw().centre, grey(0.25), 1);
  engine.despawn(first);
  expectColor(draw().centre, grey(0.5), 1);
});
