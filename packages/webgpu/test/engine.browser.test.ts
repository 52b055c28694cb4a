import { transparency } from '@pellucid/render-transparency';
import { createWebGpuEngine, linkedListTechnique } from '@pellucid/webgpu';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { deviceOf, loseGpu } from '../../../test-kit/backend.ts';
import { paint } from '../../../test-kit/textures.ts';
import { BLUE, RED, countDifferences, createCanvas, createStage, expectColor } from '../../../test-kit/stage.ts';

function spawnMix({ engine, pane }) {
  const texture = engine.createTexture(paint(16, 16, (x, y) => [255, 255, 255, (x + y) % 5 < 3 ? 255 : 0]));
  pane(-3, BLUE, { mode: 'cutout' }, { Mesh: { texture }, Transform: { scale: 3 } });
  for (const turn of [-0.3, 0.3]) pane(-2, RED, { opacity: 0.5 }, { Transform: { euler: [0, turn, 0] } });
}

describe('createWebGpuEngine', () => {
  it('takes the technique as an object, and checks its options before it touches the canvas', async () => {
    const canvas = createCanvas();
    await expect(createWebGpuEngine({ canvas, antialiased: true })).rejects.toThrow("Did you mean 'antialias'?");
    expect(canvas.getContext('2d')).not.toBeNull();
    await expect(createWebGpuEngine({ canvas })).rejects.toThrow('Use a new canvas');
    await expect(createWebGpuEngine()).rejects.toThrow('createWebGpuEngine()');

    const engine = await createWebGpuEngine({ canvas: new OffscreenCanvas(8, 8) });
    onTestFinished(engine.dispose);
    expect(engine.use(transparency({ technique: linkedListTechnique })).transparency.technique).toBe('linked-list');
  });
});

it('after a lost device the lists draw the same picture again, and frames in between do nothing', async () => {
  const scene = createStage({ technique: 'linked-list', antialias: true });
  spawnMix(scene);
  const [before, device] = [scene.draw(), deviceOf(scene.canvas)];
  const recover = loseGpu(scene.canvas);
  scene.engine.step();
  await device.lost;
  scene.engine.step();
  await recover();
  expect(countDifferences(scene.draw(), before)).toBe(0);
  expect(deviceOf(scene.canvas)).not.toBe(device);
});

it('with MSAA, glass that fills the view shows the glass behind it', () => {
  const { pane, draw } = createStage({ antialias: true, clearColor: [1, 1, 1, 1] });
  for (const z of [-1, -2])
    pane(z, [1, 0.5, 0.5], undefined, { Transform: { scale: 9 }, Transmission: { thickness: 0.01, ior: 1.001 } });
  expectColor(draw().centre, [1, 0.25, 0.25]);
});

it('dispose frees every buffer and texture', async () => {
  const alive = new Set();
  for (const [kind, method] of [
    [GPUBuffer, 'createBuffer'],
    [GPUTexture, 'createTexture'],
  ]) {
    const [create, destroy] = [GPUDevice.prototype[method], kind.prototype.destroy];
    vi.spyOn(GPUDevice.prototype, method).mockImplementation(function (descriptor) {
      const made = create.call(this, descriptor);
      alive.add(made);
      return made;
    });
    vi.spyOn(kind.prototype, 'destroy').mockImplementation(function () {
      alive.delete(this);
      destroy.call(this);
    });
  }
  const scene = createStage({ technique: 'linked-list', antialias: true });
  spawnMix(scene);
  const counts = [];
  for (let frame = 0; frame < 12; frame++) {
    scene.engine.step();
    await deviceOf(scene.canvas).queue.onSubmittedWorkDone();
    await new Promise(requestAnimationFrame);
    counts.push(alive.size);
  }
  expect(counts[11]).toBeLessThanOrEqual(counts[3] + 1);
  scene.engine.dispose();
  expect(Array.from(alive, (made) => `${made.constructor.name} ${made.size ?? made.format}`)).toEqual([]);
});

it('steps down with a warning when WebGPU tells, a frame late, that a picture did not fit', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const scene = createStage({ size: 256, antialias: true });
  scene.pane(-1, RED, { opacity: 0.5 });
  // No test can fill a GPU, so the device is made to answer as a full one does.
  const device = deviceOf(scene.canvas);
  const [createTexture, popErrorScope] = [device.createTexture.bind(device), device.popErrorScope.bind(device)];
  let samples = 1;
  const made = vi.spyOn(device, 'createTexture').mockImplementation((descriptor) => {
    samples = descriptor.sampleCount ?? 1;
    return createTexture(descriptor);
  });
  vi.spyOn(device, 'popErrorScope').mockImplementation(() => {
    const isRefused = samples > 1;
    samples = 1;
    return popErrorScope().then((error) => (isRefused ? new GPUOutOfMemoryError('full') : error));
  });
  scene.engine.step();
  await device.popErrorScope.mock.results.at(-1).value;
  made.mockClear();
  expectColor(scene.draw().centre, [0.5, 0, 0]);
  expect(made.mock.calls.filter(([{ sampleCount }]) => sampleCount > 1)).toEqual([]);
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('memory'));
});
