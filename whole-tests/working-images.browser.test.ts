import { box } from '@pellucid/core';
import { shadows } from '@pellucid/render-transparency';
import { describe, expect, it } from 'vitest';
import { watchMemory } from '../test-kit/gl-memory.ts';
import { contextOf } from '../test-kit/gl-objects.ts';
import { BLUE, GREEN, RED, WHITE, countDifferences, createCanvas, createStage } from '../test-kit/stage.ts';

function createWatchedStage(width, height, options) {
  const canvas = createCanvas(width, height);
  const memory = watchMemory(contextOf(canvas));
  return { ...createStage({ canvas, ...options }), memory };
}

/** Panes that all cross one another. */
const fan = ({ pane }, count) =>
  Array.from({ length: count }, (_, i) =>
    pane(-2, [RED, GREEN, BLUE][i % 3], { opacity: 0.3 }, { Transform: { rotation: [i / 90, i / 40 - 0.2, 0, 1] } }),
  );

describe('no image is made again', () => {
  function expectNoChurn({ engine, memory }, change) {
    const waver = () => [false, true, false, true].forEach((isOn) => (change(isOn), engine.step()));
    waver();
    memory.asked = 0;
    waver();
    expect(memory.asked).toBe(0);
  }

  it.each(['weighted', 'peel', 'dual-peel', 'a-buffer', 'exact'])('when the layers of %s waver', (technique) => {
    const stage = createWatchedStage(32, 32, { technique });
    const some = fan(stage, 18).slice(3);
    expectNoChurn(stage, (visible) => some.forEach((entity) => stage.engine.set(entity, { Mesh: { visible } })));
  });

  it('when cameras take turns, and a tinted shadow comes and goes', () => {
    const stage = createWatchedStage(32, 32, { technique: 'weighted' });
    const engine = stage.engine.use(shadows());
    engine.spawn({ Transform: {}, Light: {}, ShadowMap: { resolution: 16 } });
    const cameras = [8, 16].map((size) =>
      engine.spawn({ Transform: {}, Camera: { target: engine.createRenderTarget({ width: size, height: size }) } }),
    );
    stage.pane(-4, WHITE);
    const glass = stage.pane(-3, RED, { opacity: 0.5 });
    expectNoChurn(stage, (isOn) => {
      cameras.forEach((camera, i) => engine.set(camera, { Camera: { active: isOn === (i === 0) } }));
      engine.set(glass, { Mesh: { visible: isOn } });
    });
  });
});

describe('a-buffer', () => {
  /** The same 96×95 picture on a canvas of any size. It keeps its place from the bottom, so that edges round alike. */
  function drawInViewport(width, height, maxLayers) {
    const viewport = [40 / width, (height - 125) / height, 96 / width, 95 / height];
    const stage = createWatchedStage(width, height, { technique: 'a-buffer', maxLayers, camera: { viewport } });
    const geometry = stage.engine.createGeometry(box());
    fan(stage, 17);
    stage.pane(-2.2, WHITE, undefined, { Transform: { scale: 0.5, rotation: [0.3, 0, 0, 1] } });
    stage.pane(-1.9, WHITE, { opacity: 0.6 }, { SoftEdges: {} });
    stage.pane(-2, GREEN, undefined, { Mesh: { geometry, doubleSided: true }, Fade: { opacity: 0.4 } });
    const whole = stage.draw();
    const rows = Array.from({ length: 95 }, (_, y) => ((height - 125 + y) * width + 40) * 4);
    const bytes = rows.flatMap((start) => Array.from(whole.bytes.subarray(start, start + 96 * 4)));
    return { ...stage, picture: { width: 96, height: 95, bytes } };
  }

  it.each([64, 9])("fits a phone's screen in 120 MiB, and draws the same in bands, with %i layers", (maxLayers) => {
    const [small, phone] = [drawInViewport(160, 160, maxLayers), drawInViewport(1170, 2532, maxLayers)];
    expect(phone.engine.transparency.stats).toEqual(small.engine.transparency.stats);
    expect(phone.engine.transparency.stats.layers).toBeGreaterThan(16);
    expect(phone.engine.stats.drawCalls).toBeGreaterThan(small.engine.stats.drawCalls * 4);
    // Besides the picture, and the mask of the fade.
    expect(phone.memory.bytes - 1170 * 2532 * (8 + 12)).toBeLessThan(120 * 2 ** 20);
    expect(countDifferences(phone.picture, small.picture, 1)).toBe(0);
  });
});
