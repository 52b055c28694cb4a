import { createHostedEngine, quad, sphere } from '@pellucid/core';
import { expect, it, onTestFinished, vi } from 'vitest';
import { watchMemory } from '../test-kit/gl-memory.ts';
import { contextOf } from '../test-kit/gl-objects.ts';
import { BLUE, GREEN, RED, countDifferences, createCanvas, createStage } from '../test-kit/stage.ts';
import { expectColor, readPicture } from '../test-kit/stage.ts';

/** A buffer of more than `limit` bytes is left empty, and OUT_OF_MEMORY is reported, as a driver does. */
function watchBuffers(gl) {
  const buffers = { limit: Infinity, refused: 0 };
  const [bufferData, getError] = [gl.bufferData.bind(gl), gl.getError.bind(gl)];
  const errors = [];
  gl.bufferData = (target, data, usage) => {
    if (!(data.byteLength > buffers.limit)) return bufferData(target, data, usage);
    buffers.refused++;
    errors.push(gl.OUT_OF_MEMORY);
    bufferData(target, 0, usage);
  };
  gl.getError = () => errors.pop() ?? getError();
  return buffers;
}

function createTightStage(options) {
  const canvas = createCanvas();
  const [memory, buffers] = [watchMemory, watchBuffers].map((watch) => watch(contextOf(canvas)));
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  const stage = createStage({ canvas, ...options });
  const refusals = () => memory.refused + buffers.refused;
  return {
    ...stage,
    memory,
    buffers,
    /** Small panes, from far to near, that cover the view many times over. */
    fill(count, Transparency) {
      for (let i = 0; i < count; i++) {
        const position = [((i % 16) - 7.5) / 4, (((i >> 4) % 16) - 7.5) / 4, -2 - (count - i) * 1e-5];
        stage.pane(0, [RED, GREEN, BLUE][i % 3], Transparency, { Transform: { position, scale: 0.125 } });
      }
    },
    /** Expects one warning and no more asking. Then gives the picture of a later time with room for all. */
    recover() {
      const before = refusals();
      expect(before).toBeGreaterThan(0);
      for (let frame = 0; frame < 3; frame++) stage.draw();
      expect(refusals()).toBe(before);
      expect(warn.mock.calls).toEqual([[expect.stringMatching(/out of memory for meshes.*Despawn/)]]);
      memory.limit = buffers.limit = Infinity;
      clock.mockReturnValue(60_000);
      stage.engine.set(stage.camera, { Camera: { far: 99 } });
      return stage.draw();
    },
  };
}

it.each([0, 100])('entities past a refused table are drawn all the same, with %i there before', (before) => {
  const { engine, memory, fill, draw, recover } = createTightStage();
  if (before) fill(before);
  if (before) draw();
  memory.limit = 0;
  fill(6000, { opacity: 0.5 });
  const tight = draw();
  const { drawCalls } = engine.stats;
  expect(tight.count(([red, green, blue]) => red + green + blue < 0.9)).toBe(0);
  expect(countDifferences(tight, recover())).toBe(0);
  expect(engine.stats.drawCalls).toBeLessThan(drawCalls);
});

it('a geometry past a refused pool is drawn all the same', () => {
  const { engine, memory, pane, draw, recover } = createTightStage();
  memory.limit = 0;
  for (let i = 0; i < 100; i++) engine.createGeometry(sphere({ segments: 16 }));
  pane(-3, GREEN);
  pane(-2, RED, undefined, { Mesh: { geometry: engine.createGeometry(quad()) } });
  const tight = draw();
  expectColor(tight.centre, RED);
  expectColor(tight.at(32, 22), GREEN);
  expect(countDifferences(tight, recover())).toBe(0);
});

it('sorted triangles past a refused table are left out for the time', () => {
  const { memory, fill, pane, draw, recover } = createTightStage({ technique: 'triangles' });
  memory.limit = 0;
  pane(-1, RED, { opacity: 0.5 });
  fill(6000, { opacity: 0 });
  pane(-0.5, BLUE, { opacity: 0.5 });
  expectColor(draw().centre, [0.5, 0, 0]);
  expectColor(recover().centre, [0.25, 0, 0.5]);
});

it.each(['sorted', 'triangles'])('a refused batch keeps its nearest meshes under %s', (technique) => {
  const { buffers, fill, pane, draw, recover } = createTightStage({ technique });
  buffers.limit = 70_000;
  pane(0, [1, 1, 1], { opacity: 1 }, { Transform: { position: [0, 0, -50], scale: 60 } });
  fill(6000, { opacity: 0.002 });
  pane(-0.5, BLUE, { opacity: 0.5 });
  expectColor(draw().centre, [0, 0, 0.5], 10);
  expectColor(recover().centre, [0.5, 0.5, 1], 10);
});

it('refused shared indices cost draw calls, and no meshes', () => {
  const { engine, buffers, fill, draw, recover } = createTightStage();
  buffers.limit = 100_000;
  fill(6000);
  const tight = draw();
  expect(engine.stats.drawCalls).toBe(2);
  expect(countDifferences(tight, recover())).toBe(0);
  expect(engine.stats.drawCalls).toBe(1);
});

it('a refused large geometry is left out for the time, and costs the others nothing', () => {
  const { engine, buffers, pane, draw, recover } = createTightStage();
  buffers.limit = 70_000;
  pane(-3, GREEN);
  pane(-2, RED, undefined, { Mesh: { geometry: engine.createGeometry(sphere({ segments: 100 })) } });
  expectColor(draw().centre, GREEN);
  expectColor(recover().centre, RED);
});

it("a refused buffer is noticed in a host's context", () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const canvas = createCanvas();
  const gl = canvas.getContext('webgl2', { antialias: false });
  watchBuffers(gl).limit = 200_000;
  const engine = createHostedEngine({ gl });
  onTestFinished(() => engine.dispose());
  engine.spawn({ Transform: { position: [0, 0, 2] }, Camera: {} });
  const ball = (color, shape) => engine.spawn({ Mesh: { geometry: engine.createGeometry(shape), color, unlit: true } });
  ball(GREEN, sphere({ segments: 80, radius: 0.3 }));
  ball(RED, sphere({ segments: 200 }));
  engine.step();
  expectColor(readPicture(canvas).centre, GREEN);
  expect(warn).toHaveBeenCalledOnce();
});
