import { picking, screenToRay, screenshot, worldToScreen } from '@pellucid/core';
import { describe, expect, it } from 'vitest';
import { BLUE, RED, createCanvas, createStage, expectColor } from '../test-kit/stage.ts';

const expectNear = (actual, expected, digits = 4) =>
  expected.forEach((value, k) => expect(actual[k]).toBeCloseTo(value, digits));

describe('worldToScreen and screenToRay', () => {
  it.each(['perspective', 'orthographic'])(
    'agree with pick in a padded canvas, a viewport and a %s view',
    (projection) => {
      const canvas = document.body.appendChild(createCanvas());
      canvas.style.cssText = 'width: 80px; height: 40px; padding: 7px 0 0 13px; border: 3px solid';
      const lens = { projection, height: 4, viewport: [0.25, 0.25, 0.75, 0.5] };
      const { engine, camera, pane } = createStage({ canvas, pixelRatio: 2, camera: lens });
      engine.use(picking());
      const rig = engine.spawn({ Transform: { position: [1, 0, 0], euler: [0.1, 0.2, 0.3], scale: 2 } });
      engine.set(camera, { Transform: { parent: rig, position: [0, 0.2, 0] } });
      pane(-3, RED, undefined, { Transform: { scale: 50 } });
      const early = screenToRay(engine, 60.25, 22.25);
      const { point } = engine.pick(60.25, 22.25);
      const { x, y, isInView } = worldToScreen(engine, point);
      expectNear([x, y, Number(isInView)], [60.25, 22.25, 1], 1);
      const { origin, direction } = screenToRay(engine, 60.25, 22.25);
      expect({ origin, direction }).toEqual(early);
      expectNear(
        origin.map((part, k) => part + (direction[k] * (-3 - origin[2])) / direction[2]),
        point,
        1,
      );
      expect(Math.hypot(...direction)).toBeCloseTo(1, 9);
    },
  );

  it('tell what is behind the camera, and choose among cameras', () => {
    const { engine } = createStage({ camera: { far: Infinity } });
    const map = engine.spawn({
      Transform: { position: [0, 9, 0], lookAt: [0, 0, 0] },
      Camera: { viewport: [0, 0, 0.25, 0.25] },
    });
    engine.spawn({ Transform: { euler: [0, 1, 0] }, Camera: { clear: false } });
    const behind = worldToScreen(engine, [1, 0, 2]);
    expectNear([behind.x, behind.y, behind.depth, Number(behind.isInView)], [48, 32, -2, 0]);
    expect(worldToScreen(engine, [3, 0, -2]).isInView).toBe(false);
    expectNear(Object.values(worldToScreen(engine, [0, 0, 0], { camera: map })), [8, 8, 9]);
    expectNear(screenToRay(engine, 8, 8).direction, [0, -1, 0]);
    expectNear(screenToRay(engine, 64, 32).direction, [Math.SQRT1_2, 0, -Math.SQRT1_2]);
    expect(() => worldToScreen(engine, [0, 0])).toThrow('The point of worldToScreen() is wrong');
    expect(() => screenToRay(engine, 1, 1, { camera: 99 })).toThrow('99 is none');
    expect(() => screenToRay(engine, undefined, 1)).toThrow('takes x and y in pixels');
  });
});

describe('screenshot', () => {
  async function pixelsOf(blob) {
    const context = new OffscreenCanvas(64, 64).getContext('2d');
    context.drawImage(await createImageBitmap(blob), 0, 0);
    return (x, y) => Array.from(context.getImageData(x, y, 1, 1).data, (byte) => byte / 255);
  }

  it('keeps a glow on a clear canvas, from inside the running loop', async () => {
    const { engine, pane } = createStage({ clearColor: 'transparent' });
    pane(-4, [1, 0.5, 0], { opacity: 0.5, blend: 'additive' }, { Transform: { position: [0, 2, -4] } });
    pane(-4, BLUE, { opacity: 0.25 }, { Transform: { position: [0, -2, -4] } });
    engine.start();
    const blob = await new Promise((resolve) => {
      const remove = engine.addSystem('update', () => (remove(), resolve(screenshot(engine))));
    });
    const at = await pixelsOf(blob);
    expectColor(at(32, 16), [1, 0.5, 0, 0.5]);
    expectColor(at(32, 48), [0, 0, 1, 0.25]);
    expectColor(at(2, 2), [0, 0, 0, 0]);
  });

  it('runs no update system, writes other types, and refuses bad input', async () => {
    const { engine } = createStage({ clearColor: '#f00' });
    engine.addSystem('update', () => expect.unreachable());
    const blob = await screenshot(engine, { type: 'image/jpeg' });
    expect(blob.type).toBe('image/jpeg');
    expectColor((await pixelsOf(blob))(9, 9), RED);
    await expect(screenshot(engine, { type: 'png' })).rejects.toThrow('image/png');
    engine.dispose();
    await expect(screenshot(engine)).rejects.toThrow('disposed engine');
  });
});
