import { picking } from '@pellucid/core';
import { expect, test, vi } from 'vitest';
import { loseGpu, onlyOnWebGl } from '../../../test-kit/backend.ts';
import { createRandom } from '../../../test-kit/random.ts';
import { BLUE, RED, createStage } from '../../../test-kit/stage.ts';

function createScreen(Transparency) {
  const stage = createStage({ size: 16 });
  const { engine, pane } = stage;
  engine.use(picking());
  const data = Uint8Array.from({ length: 4 * 4 * 4 }, (_, i) => (i % 4 < 3 || (i >> 2) % 3 ? 255 : 0));
  const texture = engine.createTexture({ width: 4, height: 4, data }, { filter: 'nearest' });
  return {
    ...stage,
    wall: pane(-4, BLUE, undefined, { Transform: { scale: 4 } }),
    screen: pane(-1, RED, Transparency, { Mesh: { texture } }),
  };
}

test.each(['cutout', 'hashed', 'hybrid', 'blend'])("in '%s' mode, each pixel picks what it shows", (mode) => {
  const { engine, draw, wall, screen } = createScreen({ mode });
  const picture = draw();
  expect(picture.count(([red]) => red === 0)).toBe(6 * 16);
  expect(picture.count(([red], x, y) => engine.pick(x, y).entity !== (red > 0.5 ? screen : wall))).toBe(0);
});

test('a hit has its point and distance, and faint or filtered meshes are seen through', () => {
  const { engine, wall, screen } = createScreen({ opacity: 0.2 });
  expect(engine.pick(5, 1).entity).toBe(screen);
  expect(engine.pick(5, 1, { filter: (entity) => entity !== screen }).entity).toBe(wall);
  const { entity, point, distance } = engine.pick(5, 1, { minAlpha: 0.3 });
  expect(entity).toBe(wall);
  [-1.25, 3.25, -4].forEach((part, axis) => expect(point[axis]).toBeCloseTo(part));
  expect(distance).toBeCloseTo(Math.hypot(1.25, 3.25, 4));
});

test('a canvas that CSS has stretched is picked in CSS pixels', () => {
  const { engine, canvas, wall, screen } = createScreen({ mode: 'cutout' });
  canvas.style.cssText = 'width: 100px; height: 100px';
  document.body.append(canvas);
  engine.pixelRatio = 2;
  expect([12, 37, 62, 87].map((x) => engine.pick(x, 12).entity)).toEqual([wall, screen, screen, wall]);
});

test('where the browser falsifies pixels, a pick finds nothing, and says why once', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const { engine, canvas, screen } = createScreen({ opacity: 0.5 });
  onlyOnWebGl('WebGL itself');
  const gl = canvas.getContext('webgl2');
  const readPixels = gl.readPixels.bind(gl);
  function pickWith(falsify) {
    gl.readPixels = (...args) => (readPixels(...args), falsify(new Uint8Array(args[6].buffer)));
    return engine.pick(5, 1)?.entity;
  }
  expect(pickWith(() => {})).toBe(screen);
  expect(engine.pick(5, 1, { filter: () => false })).toBeUndefined();
  expect(warn).not.toHaveBeenCalled();

  const random = createRandom(1);
  const noise = (bytes) => bytes.forEach((_, i) => (bytes[i] = random.integer(256)));
  const flips = Array.from({ length: 128 }, (_, bit) => (bytes) => (bytes[bit >> 3] ^= 1 << (bit & 7)));
  const falsifiers = [(bytes) => bytes.fill(255), ...Array(50).fill(noise), ...flips];
  expect(new Set(falsifiers.map(pickWith))).toEqual(new Set([undefined]));
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/pick\(\).*falsifies.*fingerprinting/)]]);
});

test('pickAsync finds what pick does, many at once, as of the call', async () => {
  const { engine, screen } = createScreen({ mode: 'cutout' });
  const places = Array.from({ length: 16 }, (_, i) => [i, 1]);
  const expected = places.map(([x, y]) => engine.pick(x, y));
  const hits = places.map(([x, y]) => engine.pickAsync(x, y));
  engine.set(screen, { Transform: { position: [9, 0, -1] } });
  engine.step();
  expect(await Promise.all(hits)).toEqual(expected);
  expect(new Set(expected.map(({ entity }) => entity)).size).toBe(2);
  expect(await engine.pickAsync(-1, 1)).toBeUndefined();
  await expect(engine.pickAsync('left', 1)).rejects.toThrow('pickAsync() takes x and y');
});

test('pickAsync looks again if its find is despawned, though the id is in use once more', async () => {
  const { engine, wall, screen } = createScreen({ opacity: 0.5 });
  const hit = engine.pickAsync(5, 1);
  engine.despawn(screen);
  expect(engine.spawn({ Transform: {} })).toBe(screen);
  expect((await hit).entity).toBe(wall);
});

test('pickAsync gives a miss if the GPU is lost or the engine disposed meanwhile', async () => {
  const { engine, canvas, screen } = createScreen({ opacity: 0.5 });
  const lost = engine.pickAsync(5, 1);
  await loseGpu(canvas)();
  expect(await lost).toBeUndefined();
  expect((await engine.pickAsync(5, 1)).entity).toBe(screen);
  const late = engine.pickAsync(5, 1);
  engine.dispose();
  expect(await late).toBeUndefined();
});
