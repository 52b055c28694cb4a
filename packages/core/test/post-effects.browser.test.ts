import { postEffects } from '@pellucid/core';
import { physical } from '@pellucid/render-physical';
import { describe, expect, it, vi } from 'vitest';
import { contextOf, countObjects } from '../../../test-kit/gl-objects.ts';
import { loseAndRestore, toSrgb, withLamps } from '../../../test-kit/light.ts';
import { BLUE, GREEN, RED, createCanvas, createStage, expectColor } from '../../../test-kit/stage.ts';

const returning = (color) => `vec4 effect(vec2 uv) { return ${color}; }`;
const scaled = (factor) => returning(`vec4(colorAt(uv).rgb * ${factor}, 1)`);

function createEffectStage(options) {
  const stage = withLamps(createStage({ size: 16, ...options }));
  stage.engine.use(postEffects());
  return { ...stage, add: (effect) => stage.engine.addEffect(stage.camera, effect) };
}

describe('a post effect', () => {
  it.each([{}, { linearBlending: true, antialias: true }, { hdr: true }])(
    'works on sRGB after tone mapping and on light before it, and can be changed and removed: %o',
    (options) => {
      const { pane, add, draw } = createEffectStage(options);
      pane(-1, [1, 0.8, 0]);
      const after = add({ fragment: scaled('gain'), uniforms: { gain: 0.5 } });
      expectColor(draw().centre, [0.5, 0.4, 0, 1]);
      const before = add({ fragment: scaled('vec3(0.25, 1, 1)'), stage: 'light' });
      expectColor(draw().centre, [toSrgb(0.25) / 2, 0.4, 0, 1]);
      const last = add({ fragment: returning('colorAt(uv).bgra') });
      after.uniforms.gain = 1;
      expectColor(draw().centre, [0, 0.8, toSrgb(0.25), 1]);
      before.enabled = false;
      expectColor(draw().centre, [0, 0.8, 1, 1]);
      last.dispose();
      last.dispose();
      expectColor(draw().centre, [1, 0.8, 0, 1]);
    },
  );

  it('sees light above 1 before tone mapping, and leaves the clear colour as given', () => {
    const { engine, camera, lamp, add, draw } = createEffectStage({ hdr: true, clearColor: [0.5, 0.7, 0.9] });
    engine.use(physical()).set(camera, { ToneMapping: {} });
    lamp(-4, [8, 4, 0]);
    add({ stage: 'light', fragment: returning('colorAt(uv) * vec4(vec3(depthAt(uv) < 5.0 ? 0.05 : 1.0), 1)') });
    const picture = draw();
    expectColor(picture.centre, [toSrgb(0.4), toSrgb(0.2), 0, 1]);
    expectColor(picture.at(1, 1), [0.5, 0.7, 0.9, 1]);
  });

  it.each([false, true])("has its camera's viewport, depth and textures, with antialias %s", (antialias) => {
    const lens = { viewport: [0.5, 0, 0.5, 0.5], far: Infinity };
    const { engine, pane, add, draw } = createEffectStage({ size: 32, antialias, clearColor: BLUE, camera: lens });
    pane(0, RED, undefined, { Transform: { position: [-1, 1, -2] } });
    const data = [0, 255, 0, 255, 0, 0, 0, 255];
    const top = engine.createTexture({ width: 1, height: 2, data }, { filter: 'nearest' });
    add({
      uniforms: { top },
      fragment: returning('vec4(colorAt(uv - 9.0).r * resolution.x / 32.0, top(uv).g, 1.0 / depthAt(uv), 1)'),
    });
    const picture = draw();
    expectColor(picture.at(20, 4), [0.5, 1, 0.5]);
    expectColor(picture.at(28, 12), [0.5, 0, 0]);
    expectColor(picture.at(8, 24), BLUE);
  });

  it('changes nothing if it returns the picture, on a clear canvas with glows', () => {
    for (const linearBlending of [false, true]) {
      const { pane, add, draw } = createEffectStage({ linearBlending, clearColor: [0, 0, 0, 0] });
      pane(-2, [0.9, 0.5, 0.2], { opacity: 0.3 });
      pane(-1, [0.2, 0.6, 0.1], { blend: 'additive' });
      const plain = draw();
      for (const stage of ['light', 'display']) add({ stage, fragment: returning('colorAt(uv)') });
      for (const x of [1, 8]) expectColor(draw().at(x, 8), plain.at(x, 8), 1);
    }
  });

  it('is warmed up after a lost context, and goes with its camera, leaving no program', async () => {
    const canvas = createCanvas(16);
    const gl = contextOf(canvas);
    const { engine, camera, add, draw } = createEffectStage({ canvas });
    const effect = add({ fragment: returning('vec4(0, 1, 0, 1)') });
    await loseAndRestore(gl);
    const count = countObjects(gl);
    effect.enabled = false;
    await engine.warmUp();
    effect.enabled = true;
    const links = vi.spyOn(gl, 'linkProgram');
    expectColor(draw().centre, GREEN);
    expect(links).not.toHaveBeenCalled();
    const programs = count().Program;
    engine.despawn(camera);
    expect(engine.spawn({ Camera: {} })).toBe(camera);
    expectColor(draw().centre, [0, 0, 0]);
    expect(count().Program).toBe(programs - 1);
  });

  it("names the game's mistakes, and its line", () => {
    const { engine, pane, add, draw } = createEffectStage();
    const fragment = returning('colorAt(uv)');
    expect(() => add({ name: 'haze', fragment: `\n\n${returning('mist')}` })).toThrow(
      /the post effect 'haze'[^]*fragment, line 3: .*mist[^]*3 \| vec4 effect/,
    );
    expect(() => add({ fragment: 'void main() {}' })).toThrow('vec4 effect(vec2 uv)');
    expect(() => add({ fragment, stage: 'lihgt' })).toThrow("Did you mean 'light'?");
    expect(() => add({ fragment, uniforms: { a: 'one' } })).toThrow("The uniform 'a' of the post effect");
    expect(() => (add({ fragment, uniforms: { a: 1 } }).uniforms.b = 2)).toThrow("post effect has no uniform 'b'");
    expect(() => engine.addEffect(pane(-1, RED), { fragment })).toThrow('an entity with a Camera');
    expect(() => engine.addEffect({ fragment })).toThrow('an entity with a Camera');
    expectColor(draw().centre, RED);
  });
});
