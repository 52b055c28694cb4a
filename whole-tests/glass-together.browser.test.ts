import { createHostedEngine, picking, quad, sphere, torus } from '@pellucid/core';
import { physical } from '@pellucid/render-physical';
import { shadows, transparency } from '@pellucid/render-transparency';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createGlassStage, srgb, turned } from '../packages/render-transparency/test/glass-stage.ts';
import { contextOf } from '../test-kit/gl-objects.ts';
import {
  BLACK,
  BLUE,
  GREEN,
  RED,
  WHITE,
  createCanvas,
  createStage,
  expectColor,
  readPicture,
} from '../test-kit/stage.ts';
import { solid } from '../test-kit/textures.ts';

const BARELY = { ior: 1.001, thickness: 0.1 };

test("physical glass passes what it does not reflect, is blurred by Physical's roughness, and keeps light above white", () => {
  const { engine, glass, bar, wall, draw, at } = createGlassStage({ hdr: true });
  engine.use(physical()).use(picking());
  engine.spawn({ Light: { type: 'ambient', intensity: 0 } });
  engine.set(wall, { Mesh: { color: BLACK, unlit: false }, Physical: { emissive: WHITE, emissiveStrength: 8 } });
  const lit = { Mesh: { unlit: false }, Physical: { roughness: 0 } };
  const pane = glass(-5, srgb(0.1, 0.05, 0), { ior: 1.5 }, lit);
  expectColor(draw().centre, srgb(0.768, 0.384, 0));
  expect(engine.pick(32, 32).entity).toBe(pane);

  bar(-5, -9, 10, BLACK);
  expectColor(at(draw(), -0.1), BLACK);
  engine.set(pane, { Physical: { roughness: 0.8 } });
  expect(at(draw(), -0.1)[0]).toBeGreaterThan(0.4);
});

test('each half of a split screen blurs only its own picture', () => {
  const { engine, camera, glass, draw } = createGlassStage({ wall: null, antialias: true });
  const lens = { projection: 'orthographic', height: 1 };
  engine.set(camera, { Camera: { ...lens, viewport: [0, 0, 0.5, 1], clearColor: [...RED, 1] } });
  engine.spawn({ Transform: {}, Camera: { ...lens, viewport: [0.5, 0, 0.5, 1], clearColor: [...GREEN, 1] } });
  glass(-5, WHITE, { ior: 1.5, roughness: 0.45, thickness: 0.2 });
  const picture = draw();
  const passed = srgb(0.96)[0];
  for (const x of [0, 31]) expectColor(picture.at(x, 32), [passed, 0, 0]);
  for (const x of [32, 63]) expectColor(picture.at(x, 32), [0, passed, 0]);
});

test("glass bends a host's picture, and says once that it lacks the host's depth", () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const canvas = createCanvas();
  const gl = canvas.getContext('webgl2', { antialias: true });
  const engine = createHostedEngine({ gl }).use(transparency());
  onTestFinished(() => engine.dispose());
  engine.spawn({ Transform: {}, Camera: { projection: 'orthographic', height: 4 } });
  engine.spawn({
    Transform: { position: [0, 0, -5], rotation: turned(Math.PI / 4) },
    Mesh: { geometry: engine.createGeometry(quad({ width: 3, height: 3 })), color: [1, 1, 0.5], unlit: true },
    Transmission: { thickness: 2 },
  });
  for (let frame = 0; frame < 2; frame++) {
    gl.clearColor(1, 1, 1, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.SCISSOR_TEST);
    gl.scissor(0, 0, 32, 64);
    gl.clearColor(0, 0, 1, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.disable(gl.SCISSOR_TEST);
    engine.step(0);
  }
  const { at } = readPicture(canvas);
  expectColor(at(38, 32), [0, 0, 0.48, 1]);
  expectColor(at(44, 32), [0.96, 0.96, 0.48, 1]);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('depthTexture')]]);
});

test.each(['sorted', 'exact'])('after warmUp, glass of any kind links nothing under %s', async (technique) => {
  const canvas = createCanvas();
  const links = vi.spyOn(contextOf(canvas), 'linkProgram');
  const { engine, glass, pane, draw } = createGlassStage({ canvas, technique });
  const ring = { Mesh: { geometry: engine.createGeometry(torus({ segments: 8, sides: 4 })) } };
  const entities = [
    glass(50, RED),
    glass(50, WHITE, { ior: 1.5, roughness: 0.3, measured: true }, ring),
    pane(50, BLUE, { opacity: 0.5 }, { Transform: { rotation: turned(0.5) } }),
  ];
  await engine.warmUp();
  links.mockClear();
  for (let choice = 1; choice < 8; choice++) {
    entities.forEach((entity, i) =>
      engine.set(entity, { Transform: { position: [0, 0, choice & (1 << i) ? -5 : 50] } }),
    );
    draw();
    expect(engine.stats.drawCalls).toBeGreaterThan(2);
  }
  expect(links).not.toHaveBeenCalled();
});

test('with all else that a shader can sample, glass needs no more than 16 samplers', () => {
  const canvas = createCanvas();
  const gl = contextOf(canvas);
  const links = vi.spyOn(gl, 'linkProgram');
  const { engine, glass, pane, draw } = createGlassStage({ canvas, technique: 'exact' });
  engine.use(physical()).use(shadows());
  engine.spawn({ Transform: {}, Light: {}, ShadowMap: { resolution: 16 } });
  const geometry = engine.createGeometry(sphere({ segments: 8 }));
  for (let size = 1; size <= 6; size++) {
    const Mesh = { geometry, unlit: false, texture: engine.createTexture(solid([255, 255, 255, 255], size)) };
    const Transform = { position: [size * 0.6 - 2.1, 0, -5], scale: 0.5 };
    glass(0, WHITE, { ...BARELY, measured: true }, { Mesh, Transform, Physical: {}, SoftEdges: {} });
  }
  pane(-5, RED, { opacity: 0.5 }, { Transform: { scale: 2 } });
  draw();
  const samplersOf = (program) =>
    gl
      .getAttachedShaders(program)
      .map((shader) => gl.getShaderSource(shader).match(/uniform u?sampler\w+ [^;]+/g) ?? [])
      .map((declarations) => declarations.join().split(',').length);
  expect(engine.transparency.stats.tangled).toBeGreaterThan(0);
  const counts = links.mock.calls
    .filter(([program]) => gl.isProgram(program))
    .flatMap(([program]) => samplersOf(program));
  expect(Math.max(...counts)).toBeGreaterThan(12);
  expect(Math.max(...counts)).toBeLessThanOrEqual(16);
});

test.each([0, 0.2])('glass %s thick tints the clear colour alike with and without tone mapping', (thickness) => {
  const options = { size: 16, hdr: true, linearBlending: true, clearColor: [0.4, 0.4, 0.5] };
  const { engine, camera, pane, draw } = createStage(options);
  engine.use(physical()).spawn({ Light: { type: 'ambient', intensity: 0 } });
  pane(-2, [1, 0.8, 0.5], undefined, { Mesh: { unlit: false }, Transmission: { thickness } });
  const plain = draw().centre;
  expect(plain[2]).toBeLessThan(0.3);
  engine.set(camera, { ToneMapping: {} });
  // What the glass covers goes through the curve, which takes 0.04 off.
  expectColor(draw().centre, plain, 12);
});
