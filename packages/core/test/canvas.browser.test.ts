import { createEngine, createHostedEngine, picking } from '@pellucid/core';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { onlyOnWebGl } from '../../../test-kit/backend.ts';
import { BLUE, RED, createCanvas, createStage, expectColor, readPicture } from '../../../test-kit/stage.ts';

const pause = (ms = 20) => new Promise((resolve) => setTimeout(resolve, ms));
const sizeOf = ({ width, height }) => [width, height];

function stageOnPage(css, options) {
  const stage = createStage({ pixelRatio: 1, ...options });
  document.body.appendChild(stage.canvas).style.cssText = css;
  return stage;
}

describe('the size of the picture', () => {
  it('is capped by maxPixelRatio, and by default is not', () => {
    vi.stubGlobal('devicePixelRatio', 3);
    onTestFinished(() => vi.unstubAllGlobals());
    const { engine, draw } = stageOnPage('width: 20px; height: 10px', { pixelRatio: undefined, maxPixelRatio: 2 });
    const widthWith = (changes) => (Object.assign(engine, changes), draw().width);
    expect([widthWith({}), engine.pixelRatio, engine.maxPixelRatio]).toEqual([40, undefined, 2]);
    expect(widthWith({ maxPixelRatio: 4 })).toBe(60);
    expect(widthWith({ pixelRatio: 5 })).toBe(80);
    expect(widthWith({ maxPixelRatio: undefined })).toBe(100);
  });

  it.each([
    ['width: 64px; height: 32px; padding: 4px 0 0 16px', 1],
    ['width: 64px; height: 32px; padding: 4px 7px 9px 16px; border: 5px solid', 2],
    ['width: 100px; height: 50px; padding: 4px 10px 4px 16px; border: 5px solid; box-sizing: border-box', 2],
  ])('follows the content box, as picks do: %s', (css, pixelRatio) => {
    const { engine, pane, draw } = stageOnPage(css, { pixelRatio });
    const entity = pane(-2, RED);
    const picture = draw();
    expect(sizeOf(picture)).toEqual([64 * pixelRatio, 32 * pixelRatio]);
    expect(picture.count(([red]) => red > 0.5)).toBe((16 * pixelRatio) ** 2);

    const { pick } = engine.use(picking());
    const hits = (points) => points.map(([x, y]) => pick(16 + x, 4 + y)?.entity === entity);
    expect(hits([23.5, 24.5, 39.5, 40.5].map((x) => [x, 16]))).toEqual([false, true, true, false]);
    expect(hits([7.5, 8.5, 23.5, 24.5].map((y) => [32, y]))).toEqual([false, true, true, false]);
  });

  it('stays as it is for a padded canvas without a CSS size', () => {
    const { draw } = stageOnPage('padding: 1px', { pixelRatio: 2 });
    expect([draw(), draw()].map(sizeOf).flat()).toEqual([64, 64, 64, 64]);
  });

  it('follows a change of padding alone, and reads no styles while nothing changes', async () => {
    const { canvas, draw } = stageOnPage('width: 64px; height: 64px; box-sizing: border-box');
    draw();
    canvas.style.padding = '0 8px';
    await expect.poll(() => sizeOf(draw()), { timeout: 10_000 }).toEqual([48, 64]);
    const getComputedStyle = vi.spyOn(window, 'getComputedStyle');
    for (let frame = 0; frame < 3; frame++) draw();
    expect(getComputedStyle).not.toHaveBeenCalled();
  });
});

describe('dispose', () => {
  /** Clears a canvas with an engine of its own, and returns the context. */
  function visit(canvas = createCanvas(4)) {
    onlyOnWebGl('WebGL itself');
    const engine = createEngine({ canvas, clearColor: BLUE });
    engine.step();
    expectColor(readPicture(canvas).centre, BLUE);
    engine.dispose();
    return canvas.getContext('webgl2');
  }

  it('leaves room for other contexts, so that no running engine loses its own', async () => {
    const { pane, draw } = createStage();
    pane(-2, RED);
    const contexts = Array.from({ length: 24 }, () => visit());
    await pause();
    expectColor(draw().centre, RED);
    expect(contexts.filter((gl) => !gl.isContextLost()).length).toBeLessThanOrEqual(3);
  });

  it('lets a page make many engines anew at once, and frees their contexts if it does not', async () => {
    onlyOnWebGl('WebGL itself');
    const canvases = Array.from({ length: 7 }, () => createCanvas(4));
    const mount = () => canvases.map((canvas) => createEngine({ canvas }));
    const countLive = () => canvases.filter((canvas) => !canvas.getContext('webgl2').isContextLost()).length;
    mount().forEach((engine) => engine.dispose());
    const engines = mount();
    await pause();
    expect(countLive()).toBe(7);
    engines.forEach((engine) => engine.dispose());
    await pause();
    expect(countLive()).toBeLessThanOrEqual(4);
  });

  it('leaves a canvas ready for another engine, at once and later', async () => {
    const { canvas } = visit();
    visit(canvas);
    await pause();
    visit(canvas);
  });

  it.each([0, 50])('lets an engine take back a context given up %d ms before, and shows its frame', async (ms) => {
    const gl = visit();
    for (let others = 0; !gl.isContextLost(); others++) expect(visit() && others).toBeLessThan(4);
    if (ms) await pause(ms);
    const { engine, pane } = createStage({ canvas: gl.canvas });
    pane(-2, RED);
    engine.step();
    const picture = await new Promise((resolve) =>
      engine.addSystem('update', () => queueMicrotask(() => resolve(readPicture(gl.canvas)))),
    );
    expectColor(picture.centre, RED);
  });

  it('never takes the context of a host, of a second engine or of a renderer that came after it', () => {
    const [hosted, taken] = [visit(), visit()];
    createHostedEngine({ gl: hosted }).dispose();
    const program = taken.createProgram();
    for (const kind of [taken.VERTEX_SHADER, taken.FRAGMENT_SHADER]) {
      const shader = taken.createShader(kind);
      taken.shaderSource(
        shader,
        kind === taken.VERTEX_SHADER ? 'void main() { gl_Position = vec4(0); }' : 'void main() {}',
      );
      taken.compileShader(shader);
      taken.attachShader(program, shader);
    }
    taken.linkProgram(program);
    taken.useProgram(program);
    const shared = visit(createStage().canvas);

    for (let i = 0; i < 5; i++) visit();
    expect([hosted, taken, shared].map((gl) => gl.isContextLost())).toEqual([false, false, false]);
  });
});

it("lets a plugin keep a member whose name the engine has taken since, but not another plugin's", () => {
  const cloning = () => ({ api: { clone: () => 'its own' } });
  const engine = createStage().engine.use(cloning);
  expect(engine.clone()).toBe('its own');
  expect(() => engine.use(cloning)).toThrow("has a member 'clone' already");
});
