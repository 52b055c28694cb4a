import { box, createHostedEngine, picking, quad, sphere } from '@pellucid/core';
import { shadows, transparency } from '@pellucid/render-transparency';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { watchMemory } from '../test-kit/gl-memory.ts';
import { contextOf } from '../test-kit/gl-objects.ts';
import { BLUE, GREEN, RED, WHITE, countDifferences, createCanvas, createStage } from '../test-kit/stage.ts';
import { expectColor, readPicture } from '../test-kit/stage.ts';

const SIZE = 256;
const HALF = { opacity: 0.5 };
/** The records and the vertex pool. */
const TABLES = 200_000;
const bytesFor = (perPixel, size = SIZE) => size * size * perPixel + TABLES;

function watchWarnings() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  return () => warn.mock.calls.map(([message]) => message);
}

function createTightStage(limit, options = {}) {
  const canvas = createCanvas(options.size ?? SIZE);
  const memory = Object.assign(watchMemory(contextOf(canvas)), { limit });
  return { ...createStage({ canvas, ...options }), memory };
}

function expectSettled({ engine, memory }) {
  expect(memory.refused).toBeGreaterThan(0);
  memory.asked = 0;
  for (let frame = 0; frame < 3; frame++) engine.step();
  expect(memory.asked).toBe(0);
}

describe('a technique without memory', () => {
  /** The far pane is drawn before the tangle needs any image. */
  function fill({ engine, pane }) {
    const Mesh = { geometry: engine.createGeometry(sphere()), doubleSided: true };
    pane(-6, GREEN, HALF, { Transform: { scale: 4 } });
    for (const x of [-0.2, 0, 0.2])
      pane(0, x < 0 ? RED : BLUE, HALF, { Mesh, Transform: { position: [x, x * x, -2] } });
  }

  it.each(['weighted', 'peel', 'dual-peel', 'a-buffer', 'exact'])('%s gives way to sorted at once', (technique) => {
    const warnings = watchWarnings();
    const stage = createTightStage(bytesFor(12), { technique });
    fill(stage);
    const first = stage.draw();
    expectSettled(stage);
    expect(stage.memory.bytes).toBeLessThan(bytesFor(8));
    expect(warnings()).toEqual([expect.stringMatching(`'${technique}' at 256×256, so 'sorted'.*maxPixelRatio`)]);
    stage.engine.transparency.technique = 'sorted';
    expect(countDifferences(first, stage.draw())).toBe(0);
  });

  it('is used again on a smaller canvas', () => {
    watchWarnings();
    const stage = createTightStage(bytesFor(12), { technique: 'peel' });
    fill(stage);
    stage.draw();
    expect(stage.engine.transparency.stats.layers).toBe(0);
    stage.canvas.width = stage.canvas.height = 64;
    stage.draw();
    expect(stage.engine.transparency.stats.layers).toBeGreaterThan(3);
  });

  it('stays away, and costs the picture no more, once that has stepped down too', () => {
    const warnings = watchWarnings();
    const stage = createTightStage(bytesFor(8, 512) / 3, { size: 512, technique: 'a-buffer', antialias: true });
    fill(stage);
    expect(stage.draw().centre[2]).toBeGreaterThan(0.3);
    expectSettled(stage);
    expect(stage.memory.bytes).toBeGreaterThan(256 * 256 * 8);
    expect(warnings()).toEqual([expect.stringMatching('MSAA'), expect.stringMatching("'sorted' stands in")]);
  });

  it('gives way in a host, whose other meshes are drawn once', () => {
    const warnings = watchWarnings();
    const canvas = createCanvas(SIZE);
    const gl = canvas.getContext('webgl2', { antialias: false });
    const memory = Object.assign(watchMemory(gl), { limit: 0 });
    const engine = createHostedEngine({ gl }).use(transparency({ technique: 'peel' }));
    onTestFinished(() => engine.dispose());
    engine.spawn({ Transform: { position: [0, 0, 2] }, Camera: {} });
    const Mesh = { geometry: engine.createGeometry(quad()), color: RED, unlit: true };
    for (const z of [0, 0.1]) engine.spawn({ Transform: { position: [0, 0, z] }, Mesh, Transparency: HALF });
    engine.step();
    expectColor(readPicture(canvas).centre, [0.75, 0, 0, 0.75]);
    expectSettled({ engine, memory });
    expect(warnings()).toHaveLength(1);
  });
});

describe('a picture without memory', () => {
  const TILTED = { Transform: { rotation: [0, 0, 0.2, 1] } };
  const isPartial = ([red]) => red > 0 && red < 1;

  it.each([false, true])('drops MSAA first, with linearBlending %s', (linearBlending) => {
    const warnings = watchWarnings();
    const stage = createTightStage(bytesFor(20), { antialias: true, linearBlending });
    stage.pane(-2, RED, undefined, TILTED);
    const picture = stage.draw();
    expectColor(picture.centre, RED);
    expect(picture.count(isPartial)).toBe(0);
    expectSettled(stage);
    expect(warnings()).toEqual([expect.stringMatching(/without MSAA.*maxPixelRatio/)]);
  });

  it('then drops resolution, with viewports, fades and picks in their places', () => {
    const warnings = watchWarnings();
    const [tight, roomy] = [bytesFor(6, 301), Infinity].map((limit) => {
      const stage = createTightStage(limit, { size: 301, antialias: true, camera: { viewport: [0, 0, 0.7, 0.8] } });
      const { engine, pane } = stage;
      engine.spawn({ Transform: {}, Camera: { viewport: [0.7, 0.5, 0.3, 0.5], clearColor: [0, 0, 1, 1] } });
      const top = pane(0, RED, undefined, { Transform: { position: [0, 1.5, -3] } });
      pane(-2, GREEN, undefined, { Mesh: { geometry: engine.createGeometry(box()), doubleSided: true }, Fade: HALF });
      const hit = () => engine.use(picking()).pick(105, 50)?.entity;
      return { ...stage, picture: stage.draw(), isTopHit: hit() === top };
    });
    expect([tight.isTopHit, roomy.isTopHit]).toEqual([true, true]);
    expectColor(tight.picture.at(105, 50), RED);
    // Only edges differ.
    expect(countDifferences(tight.picture, roomy.picture, 2)).toBeLessThan(301 * 301 * 0.05);
    expectSettled(tight);
    expect(warnings()).toHaveLength(1);
  });

  it("steps down a render target's alone", () => {
    watchWarnings();
    const stage = createTightStage(bytesFor(9), { size: 32, antialias: true });
    const { engine, pane } = stage;
    const target = engine.createRenderTarget({ width: SIZE, height: SIZE, mipmaps: false });
    engine.spawn({ Transform: { position: [0, 0, 20] }, Camera: { target, fov: 90, far: 5 } });
    pane(0, RED, undefined, { Transform: { position: [0, 1, 19] } });
    pane(-2, WHITE, undefined, { Mesh: { texture: target } });
    pane(-2, BLUE, undefined, { Transform: { position: [1.5, 1.5, -2], scale: 0.3, rotation: [0, 0, 0.2, 1] } });
    const picture = stage.draw();
    expectColor(picture.at(16, 11), RED);
    expectColor(picture.at(16, 21), [0, 0, 0]);
    expect(picture.count(([, , blue]) => isPartial([blue]))).toBeGreaterThan(0);
    expectSettled(stage);
  });
});

it('a tank without memory for its contents shows them from the next frame on', () => {
  const warnings = watchWarnings();
  const stage = createTightStage(Infinity);
  const Mesh = { geometry: stage.engine.createGeometry(box({ width: 4, height: 4, depth: 4 })) };
  stage.pane(-5, WHITE, undefined, { Mesh, Transmission: { measured: true } });
  stage.draw();
  stage.memory.limit = stage.memory.bytes + TABLES;
  stage.pane(-5, RED);
  stage.draw();
  expect(stage.draw().centre[0]).toBeGreaterThan(0.9);
  expectSettled(stage);
  expect(warnings()).toEqual([expect.stringMatching('inside measured glass.*maxPixelRatio')]);
});

it('a shadow map without memory gets coarser', () => {
  const warnings = watchWarnings();
  const stage = createTightStage(bytesFor(5), { size: 64 });
  const engine = stage.engine.use(shadows());
  engine.spawn({ Transform: { position: [1, 0, 1], lookAt: [0, 0, 0] }, Light: {}, ShadowMap: { resolution: 2048 } });
  stage.pane(-4, WHITE, undefined, { Mesh: { unlit: false }, Transform: { scale: 4 } });
  stage.pane(0, WHITE, undefined, { Transform: { position: [2, 0, -2], scale: 0.5 } });
  const picture = stage.draw();
  expect(picture.centre[0]).toBeLessThan(picture.at(8, 32)[0] - 0.3);
  expectSettled(stage);
  expect(warnings()).toEqual([expect.stringMatching(/shadows are coarser/)]);
});

it('an image that cannot step down is an error, and is not asked for in every frame', () => {
  const { engine, memory, pane, canvas } = createTightStage(bytesFor(1), { size: 64 });
  const huge = (painter) => painter.image('huge', { format: 'rgba8', width: 512, height: 512 });
  engine.use(({ renderer }) => void renderer.addPass('overlay', huge));
  pane(-2, RED);
  for (let frame = 0; frame < 5; frame++) expect(() => engine.step()).toThrow('no memory for an image of 512×512');
  expect(memory.refused).toBe(2);
  expectColor(readPicture(canvas).centre, RED);
});
