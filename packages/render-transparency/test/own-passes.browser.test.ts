import { box } from '@pellucid/core';
import { describe, expect, it } from 'vitest';
import { BLUE, GREEN, RED, TECHNIQUES, WHITE, createStage, expectColor } from '../../../test-kit/stage.ts';
import { solid } from '../../../test-kit/textures.ts';

/** One mesh of big triangles, given as [z, colour, whether it faces the camera]. */
const sheets = (layers) => ({
  positions: layers.flatMap(([z, , faces = true]) =>
    faces ? [-2, -2, z, 2, -2, z, 0, 2, z] : [2, -2, z, -2, -2, z, 0, 2, z],
  ),
  colors: layers.flatMap(([, color]) => [...color, 1, ...color, 1, ...color, 1]),
});

describe.each([false, true])('with antialias %s', (antialias) => {
  function stageWith(passes, layers) {
    const stage = createStage({ antialias });
    const geometry = stage.engine.createGeometry(sheets(layers));
    stage.pane(0, WHITE, { opacity: 0.6, passes }, { Mesh: { geometry, doubleSided: true } });
    return stage;
  }

  it("'nearest' blends only the nearest surface", () => {
    const { draw } = stageWith('nearest', [
      [-4, BLUE],
      [-2, RED],
      [-3, GREEN],
    ]);
    expectColor(draw().centre, [0.6, 0, 0]);
  });

  it("'five-pass' gives every surface f·α, and the nearest the rest", () => {
    const { draw } = stageWith('five-pass', [
      [-2, RED],
      [-4, BLUE],
      [-3, GREEN, false],
    ]);
    const [share, rest] = [0.75 * 0.6, (0.6 - 0.75 * 0.6) / (1 - 0.75 * 0.6)];
    const steps = [
      [GREEN, share],
      [RED, share],
      [BLUE, share],
      [RED, rest],
    ];
    const expected = steps.reduce((dst, [src, a]) => dst.map((value, k) => src[k] * a + value * (1 - a)), [0, 0, 0]);
    expectColor(draw().centre, expected);
  });

  it.each(['nearest', 'five-pass'])("'%s' stays behind opaque things, and leaves the scene's depth alone", (passes) => {
    const { engine, pane, draw } = stageWith(passes, [[-3, RED]]);
    const wall = pane(-2, GREEN);
    expectColor(draw().centre, GREEN);
    engine.despawn(wall);
    pane(-5, BLUE, { opacity: 0.5, order: 1 });
    expectColor(draw().centre, [0.3, 0, 0.5]);
  });
});

describe('a fading hierarchy that is all blended', () => {
  it.each(['sorted', 'triangles', 'weighted'])('keeps its order among other meshes under %s', (technique) => {
    const { engine, pane, draw } = createStage({ technique });
    const parent = engine.spawn({ Transform: {} });
    for (const z of [-2, -4]) pane(z, RED, { opacity: 0.5 }, { Transform: { parent } });
    pane(-3, BLUE, { opacity: 0.5 });
    const whole = draw().centre;
    engine.set(parent, { Fade: { opacity: 0.99 } });
    expectColor(draw().centre, whole);
  });

  it('keeps its five passes, which together cover as the fade says', () => {
    const { engine, pane, draw } = createStage();
    const layers = [
      [-2, RED],
      [-4, BLUE],
    ];
    const geometry = engine.createGeometry(sheets(layers));
    const mesh = pane(0, WHITE, { opacity: 0.4, passes: 'five-pass' }, { Mesh: { geometry } });
    const expected = draw().centre;
    engine.set(mesh, { Transparency: { opacity: 0.8 }, Fade: { opacity: 0.5 } });
    expectColor(draw().centre, expected, 1);
  });
});

describe.each(TECHNIQUES)('a fading hierarchy under %s', (technique) => {
  it('fades as one thing, between what is behind it and in front of it', () => {
    const { engine, pane, draw } = createStage({ technique });
    const geometry = engine.createGeometry(box());
    const parent = engine.spawn({ Transform: { position: [0, 0, -4] }, Fade: { opacity: 0.5 } });
    const part = (z, color, Transparency, Mesh) =>
      pane(z, color, Transparency, { Transform: { parent }, Mesh: { geometry, ...Mesh } });
    part(-1, BLUE);
    const front = part(1, RED);
    part(0, GREEN, { opacity: 0.5 });
    part(2, GREEN, { mode: 'cutout' }, { texture: engine.createTexture(solid([255, 255, 255, 0])) });
    expectColor(draw().centre, [0.5, 0, 0]);

    engine.set(front, { Fade: { opacity: 0.5 } });
    expectColor(draw().centre, [0.25, 0, 0]);
    engine.set(front, { Fade: null });

    const behind = pane(-8, BLUE, { opacity: 0.8 });
    pane(-1, GREEN, { opacity: 0.5 });
    expectColor(draw().centre, [0.25, 0.5, 0.2]);
    engine.despawn(behind);
    engine.components.Fade.opacity[parent] = 0;
    expectColor(draw().centre, [0, 0.5, 0]);
    engine.components.Fade.opacity[parent] = 1;
    expectColor(draw().centre, [0.5, 0.5, 0]);
    expect(engine.transparency.stats).toMatchObject({ opaque: 2, cutout: 1, transparent: 2 });
  });
});
