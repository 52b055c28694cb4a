import { mipChain, toBytes } from '@pellucid/core/plugin';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { loseGpu } from '../../../test-kit/backend.ts';
import { contextOf } from '../../../test-kit/gl-objects.ts';
import { BLUE, GREEN, RED, WHITE, createCanvas, createStage, expectColor } from '../../../test-kit/stage.ts';
import { canvasOf, paint, solid } from '../../../test-kit/textures.ts';

const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

function fill(canvas, fillStyle) {
  const pen = Object.assign(canvas.getContext('2d'), { fillStyle });
  pen.clearRect(0, 0, canvas.width, canvas.height);
  pen.fillRect(0, 0, canvas.width, canvas.height);
  return canvas;
}

const filled = (style) => fill(Object.assign(document.createElement('canvas'), { width: 16, height: 16 }), style);

const loseAndRestore = (canvas) => loseGpu(canvas)();

/** `show` draws a texture over the whole canvas, and gives the colour in the middle. */
function showcase(options) {
  const stage = createStage(options);
  function show(texture, Transparency?) {
    const entity = stage.pane(-1, WHITE, Transparency, { Mesh: { texture } });
    const { centre } = stage.draw();
    stage.engine.despawn(entity);
    return centre;
  }
  return { ...stage, show };
}

describe('a texture', () => {
  it('is updated in place, with nothing read back, made or styled again', () => {
    const { engine, pane, draw, canvas } = createStage();
    const film = filled('#f00');
    const [texture, bytes] = [film, solid([0, 0, 0, 128], 8)].map((source) => engine.createTexture(source));
    [undefined, {}, { mode: 'cutout' }].forEach((look, i) =>
      pane(-3, WHITE, look, { Transform: { position: [i * 2 - 2, 0, -3] }, Mesh: { texture } }),
    );
    pane(-3, WHITE, {}, { Transform: { position: [0, 2, -3] }, Mesh: { texture: bytes } });
    const styler = vi.fn();
    engine.use(({ scene }) => scene.addStyler(undefined, styler));
    const gl = contextOf(canvas);
    const reads = vi.spyOn(gl, 'readPixels');
    engine.step(0);
    engine.step(0);
    styler.mockClear();
    const others = ['createTexture', 'getError'].map((name) => vi.spyOn(gl, name));
    for (const [style, color] of [
      ['#0f0', GREEN],
      ['#00f', BLUE],
    ]) {
      texture.update(fill(film, style));
      bytes.update(solid([...color.map((value) => value * 255), 255], 8));
      engine.step(0);
      for (const spy of [reads, styler, ...others]) expect(spy).not.toHaveBeenCalled();
      const { at } = draw();
      for (const pixel of [at(10, 32), at(32, 32), at(54, 32), at(32, 10)]) expectColor(pixel, color);
      for (const spy of [reads, ...others]) spy.mockClear();
    }
  });

  it('gets its treatments when an update brings alpha', () => {
    const { engine, pane, draw } = createStage({ clearColor: WHITE });
    const texture = engine.createTexture(solid([255, 255, 255, 255], 2));
    pane(-1, WHITE, {}, { Mesh: { texture } });
    draw();
    texture.update(paint(2, 2, (x) => [x * 255, x * 255, x * 255, x * 255]));
    expectColor(draw().centre, WHITE);
  });

  it('stays as it was handed over, whatever becomes of its source or of the context', async () => {
    const { engine, canvas, show } = showcase();
    const [still, moving, rested] = [filled('#0f0'), filled('#f00'), filled('#f00')];
    const bitmap = await createImageBitmap(still);
    const image = Object.assign(new Image(), { src: still.toDataURL() });
    await image.decode();
    const textures = [still, bitmap, image, moving, rested].map((source) => engine.createTexture(source));
    show(textures[3]);
    textures[4].update(fill(rested, '#0f0'));
    await wait(1100);
    textures[3].update(fill(moving, '#0f0'));
    for (const source of [still, moving, rested]) fill(source, '#00f');
    bitmap.close();
    image.src = still.toDataURL();
    await image.decode();
    for (const texture of textures) expectColor(show(texture, {}), GREEN);
    await loseAndRestore(canvas);
    for (const texture of textures) expectColor(show(texture), GREEN);
    expect(() => engine.createTexture(bitmap)).toThrow('Close it after handing it over');
  });

  it.each([false, true])('takes a bitmap however it was made (linearBlending: %s)', async (linearBlending) => {
    const { engine, show } = showcase({ linearBlending });
    const texels = solid([255, 102, 0, 128], 4);
    const source = canvasOf(texels);
    const bitmaps = ['default', 'premultiply', 'none'].map((premultiplyAlpha) =>
      createImageBitmap(source, { premultiplyAlpha }),
    );
    const sources = [...(await Promise.all(bitmaps)), source];
    const blended = show(engine.createTexture(texels), {});
    expectColor(blended, [linearBlending ? 0.737 : 0.5]);
    for (const texture of sources.map((one) => engine.createTexture(one))) {
      expectColor(show(texture, {}), blended);
      expectColor(show(texture), [1, 0.4, 0]);
      expectColor(show(texture, { mode: 'cutout', cutoff: 0.3 }), [1, 0.4, 0]);
    }
  });

  it('takes an SVG image', async () => {
    const { engine, show } = showcase();
    const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"><path d="M0 0H4V4H0" fill="red"/></svg>';
    const image = Object.assign(new Image(), { src: `data:image/svg+xml,${svg}` });
    await image.decode();
    expectColor(show(engine.createTexture(image)), RED);
  });

  it('names the remedy for a video with no frame, and keeps its texels through an update with one', async () => {
    const { engine, show } = showcase();
    const video = document.createElement('video');
    expect(() => engine.createTexture(video)).toThrow("no frame yet. Await its play() or its 'loadeddata' event");
    const texture = engine.createTexture(filled('#f00'));
    texture.update(video);
    expectColor(show(texture), RED);
  });
});

it.each([false, true])("a plugin's own treatment gets exact texels (linearBlending: %s)", async (linearBlending) => {
  const { engine, show } = showcase({ linearBlending });
  const notes = [];
  const swapped = (texels) => ({
    levels: mipChain({ ...texels, data: texels.data.map((_, i) => texels.data[i % 4 < 2 ? i ^ 1 : i]) }).map(toBytes),
    premultiplied: false,
    notes: [...texels.data.subarray(0, 4)],
  });
  engine.use(({ scene }) =>
    scene.addStyler(undefined, (start, end) => {
      for (let entity = start; entity < end; entity++) {
        if (scene.drawables.queues[entity] > 1) notes.push(scene.useTexture(entity, swapped));
      }
    }),
  );
  const look = { blend: { src: 'one', dst: 'zero', srcAlpha: 'zero', dstAlpha: 'one' } };
  const texture = engine.createTexture(solid([200, 100, 50, 1], 4));
  expectColor(show(texture, look), [100 / 255, 200 / 255, 50 / 255], 1);
  expect(notes.at(-1)).toEqual([200, 100, 50, 1]);
  texture.update(canvasOf(solid([10, 20, 30, 255], 4)));
  expectColor(show(texture, look), [20 / 255, 10 / 255, 30 / 255], 1);
  expect(notes.at(-1)).toEqual([10, 20, 30, 255]);
});

describe('a GPU that runs out of memory', () => {
  /** Refuses, as WebGL would, any texture of more than 128² texels. */
  function tightCanvas() {
    const canvas = createCanvas();
    const gl = contextOf(canvas);
    const errors = [];
    const getError = gl.getError.bind(gl);
    gl.getError = () => errors.pop() ?? getError();
    for (const name of ['texStorage2D', 'texStorage3D']) {
      const real = gl[name].bind(gl);
      gl[name] = (...args) => (args[3] * args[4] > 128 ** 2 ? errors.push(gl.OUT_OF_MEMORY) : real(...args));
    }
    return canvas;
  }

  it('gets smaller textures, with one warning', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const { engine, pane, draw } = createStage({ canvas: tightCanvas(), clearColor: WHITE });
    const texels = paint(600, 500, (x) => (x < 300 ? [255, 0, 0, 255] : x % 2 ? [255, 255, 255, 255] : [0, 0, 0, 0]));
    for (const source of [texels, canvasOf(texels)]) {
      const entity = pane(-1, WHITE, {}, { Mesh: { texture: engine.createTexture(source, { mipmaps: false }) } });
      const { at } = draw();
      expectColor(at(10, 32), RED);
      expectColor(at(54, 32), WHITE);
      engine.despawn(entity);
    }
    expect(warn.mock.calls).toEqual([[expect.stringContaining('out of memory')]]);
  });

  it('says so for an image that cannot shrink', () => {
    const { engine } = createStage({ canvas: tightCanvas() });
    engine.use(({ renderer }) => {
      renderer.addPass('overlay', (painter) => painter.image('large', { format: 'rgba8', width: 300, height: 200 }));
    });
    expect(() => engine.step(0)).toThrow('no memory for an image of 300×200');
  });
});
