import { shadows } from '@pellucid/render-transparency';
import { describe, expect, it, onTestFinished } from 'vitest';
import { deviceOf, isWebGpu, loseGpu } from '../test-kit/backend.ts';
import { spawnBusyScene } from '../test-kit/busy-scene.ts';
import { contextOf } from '../test-kit/gl-objects.ts';
import { TECHNIQUES, countDifferences, createStage } from '../test-kit/stage.ts';
import { canvasOf, paint } from '../test-kit/textures.ts';

function fragileStage(technique) {
  const stage = createStage({ technique, antialias: true });
  let restore;
  let fuse = Infinity;
  const lose = () => (restore = loseGpu(stage.canvas));

  const [owner, names] = isWebGpu
    ? [GPURenderPassEncoder.prototype, ['draw', 'drawIndexed']]
    : [contextOf(stage.canvas), ['drawElementsInstanced', 'drawArraysInstanced', 'linkProgram', 'copyTexSubImage3D']];
  for (const name of names) {
    const real = owner[name];
    owner[name] = function (...args) {
      if (--fuse === 0) lose();
      return real.apply(this, args);
    };
    onTestFinished(() => void (owner[name] = real));
  }
  stage.engine.use(shadows());
  return {
    ...stage,
    lose,
    /** Loses the context at the given draw, link or upload from now. */
    loseAfter: (calls) => (fuse = calls),
    async restore() {
      await restore();
      restore = undefined;
    },
  };
}

const pngOf = (texels) => canvasOf(texels).convertToBlob();

describe.each(TECHNIQUES)('a lost context, under %s,', (technique) => {
  it('stops nothing, and leaves the same picture, however often and whenever it comes', async () => {
    const bitmap = await createImageBitmap(await pngOf(paint(8, 8, (x, y) => [x * 30, 200, y * 30, x > y ? 255 : 0])));
    const contents = { picture: bitmap, everything: technique === 'sorted' };
    const steady = fragileStage(technique);
    spawnBusyScene(steady.engine, contents);
    const expected = steady.draw();
    expect(expected.count(([r, g, b]) => r !== g || g !== b)).toBeGreaterThan(800);

    const { engine, draw, lose, loseAfter, restore } = fragileStage(technique);
    let updates = 0;
    engine.addSystem('update', () => updates++);
    // Before the first frame, and with every resource made while it is gone.
    lose();
    spawnBusyScene(engine, contents);
    engine.step(0);
    await restore();
    // In the middle of putting everything back.
    loseAfter(4);
    engine.step(0);
    await restore();
    expect(countDifferences(draw(), expected)).toBe(0);
    // In the middle of an ordinary frame, among the transparent draws.
    loseAfter(engine.stats.drawCalls - 1);
    engine.step(0);
    engine.step(0);
    await restore();
    expect(countDifferences(draw(), expected)).toBe(0);
    expect(updates).toBe(6);
  });
});

it('a texture that loads while the context is lost shows after it is restored', async () => {
  const { engine, pane, draw, lose, restore } = fragileStage();
  const loading = engine.loadTexture(await pngOf(paint(2, 2, () => [0, 255, 0, 255])));
  lose();
  pane(-2, [1, 1, 1], undefined, { Mesh: { texture: await loading } });
  engine.step(0);
  await restore();
  expect(draw().centre).toEqual([0, 1, 0, 1]);
});

it('resources and the engine can be disposed while the context is lost', async () => {
  const { engine, pane, draw, square, lose } = fragileStage();
  pane(-2, [1, 1, 1]);
  draw();
  const device = isWebGpu ? deviceOf(engine.canvas) : undefined;
  lose();
  // WebGPU tells of a loss only by a promise.
  await device?.lost;
  square.dispose();
  engine.step(0);
  expect(engine.stats).toMatchObject({ frames: 2, drawCalls: 0 });
  expect(engine.dispose).not.toThrow();
});
