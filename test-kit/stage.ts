import { createEngine, quad } from '@pellucid/core';
import { TECHNIQUES as BUILT_IN, transparency } from '@pellucid/render-transparency';
import { expect, onTestFinished } from 'vitest';
import { isWebGpu, readCanvas } from './backend.ts';

export const RED = [1, 0, 0];
export const GREEN = [0, 1, 0];
export const BLUE = [0, 0, 1];
export const WHITE = [1, 1, 1];
export const BLACK = [0, 0, 0];

/** On WebGL2, 'linked-list' would only be 'exact' again. */
export const TECHNIQUES = [...BUILT_IN, ...(isWebGpu ? ['linked-list'] : [])];

/** A canvas whose context is released when the test ends, since a browser allows only a few at once. */
export function createCanvas(width = 64, height = width) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  onTestFinished(() => {
    canvas.remove();
    canvas.getContext('webgl2')?.getExtension('WEBGL_lose_context')?.loseContext();
  });
  return canvas;
}

/** The canvas's premultiplied pixels. `at` counts from the top left, and gives RGBA from 0 to 1. */
export function readPicture(canvas) {
  const { bytes, width, height } = readCanvas(canvas);
  const at = (x, y) => Array.from(bytes.subarray((y * width + x) * 4, (y * width + x + 1) * 4), (byte) => byte / 255);
  const count = (matches) => {
    let total = 0;
    for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) if (matches(at(x, y), x, y)) total++;
    return total;
  };
  return { bytes, width, height, at, count, centre: at(width >> 1, height >> 1) };
}

/** Compares as many channels as `expected` has, allowing `tolerance` steps of 1/255. */
export function expectColor(actual, expected, tolerance = 2) {
  const worst = Math.max(...expected.map((value, channel) => Math.abs(value - actual[channel]) * 255));
  // Dividing by 255 and multiplying again must not turn one step into a hair more.
  const steps = Number(worst.toFixed(9));
  const show = (color) => color.map((value) => value.toFixed(3)).join(', ');
  expect(steps, `(${show(actual)}) should be (${show(expected)})`).toBeLessThanOrEqual(tolerance);
}

/** How many pixels differ by more than `tolerance` steps in some channel. */
export function countDifferences(first, second, tolerance = 0) {
  expect([first.width, first.height]).toEqual([second.width, second.height]);
  let total = 0;
  for (let i = 0; i < first.bytes.length; i += 4) {
    if ([0, 1, 2, 3].some((k) => Math.abs(first.bytes[i + k] - second.bytes[i + k]) > tolerance)) total++;
  }
  return total;
}

/** An engine on a black 64-pixel canvas without MSAA, with a 90° camera at the origin that looks along −z. */
export function createStage({ size = 64, camera: lens = {}, technique, maxLayers, sortBy, ...options } = {}) {
  const canvas = options.canvas ?? createCanvas(size);
  const engine = createEngine({ clearColor: [0, 0, 0, 1], antialias: false, ...options, canvas }).use(
    transparency({ technique, maxLayers, sortBy }),
  );
  onTestFinished(() => engine.dispose());
  const camera = engine.spawn({ Transform: {}, Camera: { fov: 90, near: 0.1, far: 100, ...lens } });
  const square = engine.createGeometry(quad({ width: 2, height: 2 }));
  return {
    canvas,
    engine,
    camera,
    square,
    /** An unlit 2×2 pane that faces the camera; opaque unless `Transparency` is given. */
    pane: (z, color, Transparency, { Transform, Mesh, ...others } = {}) =>
      engine.spawn({
        Transform: { position: [0, 0, z], ...Transform },
        Mesh: { geometry: square, color, unlit: true, ...Mesh },
        Transparency,
        ...others,
      }),
    /** Runs one frame and returns its picture. */
    draw(dt = 0) {
      engine.step(dt);
      return readPicture(canvas);
    },
  };
}
