import { createEngine } from '@pellucid/core';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { isWebGpu } from '../../../test-kit/backend.ts';
import { BLUE, RED, createCanvas, createStage, expectColor } from '../../../test-kit/stage.ts';

const nextFrame = () => new Promise(requestAnimationFrame);

function onPage(style, options) {
  const canvas = document.body.appendChild(createCanvas(64, 32));
  Object.assign(canvas.style, style);
  const stage = createStage({ canvas, ...options });
  stage.pane(-2, RED);
  return stage;
}

describe('the frame', () => {
  it('runs the stages in order, and systems can be removed', () => {
    const { engine } = createStage();
    const log = [];
    const stages = ['update', 'transform', 'cull', 'queue', 'sort', 'draw'];
    const removers = stages.toReversed().map((stage) => engine.addSystem(stage, (_, dt) => log.push(`${stage} ${dt}`)));
    engine.step(0.5);
    removers.forEach((remove) => remove());
    engine.step(0.5);
    expect(log).toEqual(stages.map((stage) => `${stage} 0.5`));
  });

  it('is finished although a system throws, and then names it', () => {
    const { engine, canvas, pane } = createStage({ clearColor: BLUE });
    const later = vi.fn();
    pane(-2, RED);
    engine.addSystem('update', function moveEnemies() {
      throw new Error('no enemies');
    });
    engine.addSystem('update', later);
    expect(() => engine.step(0)).toThrow("The system 'moveEnemies' of the update stage threw: no enemies");
    expect([later.mock.calls.length, engine.stats.drawCalls, engine.canvas]).toEqual([1, 1, canvas]);
  });

  it('loops from start to stop, and reports a repeated error once', async () => {
    const report = vi.spyOn(globalThis, 'reportError').mockImplementation(() => {});
    const { engine } = createStage();
    engine.addSystem('update', () => JSON.parse(''));
    engine.start();
    engine.start();
    for (let i = 0; i < 3; i++) await nextFrame();
    engine.stop();
    await nextFrame();
    expect(engine.stats.frames).toBe(3);
    expect(report).toHaveBeenCalledOnce();
  });

  it('shows the clear colour with no meshes, and with no camera', () => {
    const { engine, camera, pane, draw } = createStage({ clearColor: [0, 0, 1, 0.5] });
    expectColor(draw().centre, [0, 0, 0.5, 0.5]);
    pane(-2, RED);
    engine.despawn(camera);
    engine.clearColor = [0, 1, 0];
    expectColor(draw().centre, [0, 1, 0, 1]);
  });

  it('may despawn and dispose from inside a system', () => {
    const { engine, pane, draw } = createStage();
    const entity = pane(-2, RED);
    const remove = engine.addSystem('draw', () => engine.despawn(entity));
    draw();
    remove();
    expectColor(draw().centre, [0, 0, 0]);
    engine.addSystem('update', engine.dispose);
    engine.step(0);
    expect(() => engine.step(0)).toThrow('has been disposed');
  });
});

describe('the canvas', () => {
  it('follows its CSS size and the pixel ratio', () => {
    const { engine, canvas, draw } = onPage({ width: '50px', height: '40px' }, { pixelRatio: 2 });
    expect(draw()).toMatchObject({ width: 100, height: 80 });
    canvas.style.width = '20px';
    engine.pixelRatio = 1.5;
    const picture = draw();
    expect(picture).toMatchObject({ width: 30, height: 60 });
    expectColor(picture.centre, RED);
  });

  it('keeps the size that it was given if it has no CSS size', () => {
    const { draw } = onPage({ padding: '4px' }, { pixelRatio: 2 });
    for (let i = 0; i < 3; i++) expect(draw()).toMatchObject({ width: 64, height: 32 });
  });

  it('keeps its size while hidden, and draws nothing at a size of zero', () => {
    const { engine, canvas, draw } = onPage({ display: 'none' });
    expect(draw()).toMatchObject({ width: 64, height: 32 });
    canvas.width = 0;
    engine.step(0);
    expect(engine.stats).toMatchObject({ frames: 2, drawCalls: 0 });
    canvas.width = 16;
    expectColor(draw().centre, RED);
  });

  it('can be taken over by a new engine', () => {
    const first = createStage();
    first.pane(-2, RED, { opacity: 0.5 });
    first.draw();
    first.engine.dispose();
    const second = createStage({ canvas: first.canvas });
    second.pane(-2, BLUE);
    expectColor(second.draw().centre, BLUE);
  });
});

describe('a page that cannot run it', () => {
  it('is told that there is no WebGL2', () => {
    const canvas = document.createElement('canvas');
    canvas.getContext('2d');
    expect(() => createEngine({ canvas })).toThrow(isWebGpu ? 'gives no WebGPU' : 'gives no WebGL2');
  });

  it('is told which Content Security Policy regl needs', async () => {
    const frame = document.body.appendChild(document.createElement('iframe'));
    onTestFinished(() => frame.remove());
    const outcome = new Promise((resolve) => (window.onPolicyOutcome = resolve));
    frame.srcdoc = `
      <meta http-equiv="Content-Security-Policy" content="script-src ${location.origin} 'unsafe-inline'">
      <script type="module">
        import { createEngine } from '${new URL('../src/index.ts', import.meta.url)}';
        try {
          createEngine({ canvas: document.createElement('canvas') });
          parent.onPolicyOutcome('no error');
        } catch (error) {
          parent.onPolicyOutcome(error.message);
        }
      </script>`;
    expect(await outcome).toContain("Add 'unsafe-eval' to script-src");
  });
});
