import { pyramid } from '@pellucid/core';
import { BLEND_EQUATIONS, BLEND_FACTORS, BLEND_PRESETS } from '@pellucid/render-transparency';
import { describe, expect, it } from 'vitest';
import { BLENDS } from '../../../test-kit/reference.ts';
import { BLACK, BLUE, GREEN, RED, WHITE, countDifferences, createStage, expectColor } from '../../../test-kit/stage.ts';
import { solid } from '../../../test-kit/textures.ts';

const HALF = { opacity: 0.5 };
const clamp = (value) => Math.min(Math.max(value, 0), 1);

describe('presets', () => {
  it('leave glass over an opaque floor opaque, where raw GL does not', () => {
    const { engine, pane, draw } = createStage();
    pane(-4, GREEN);
    const glass = pane(-2, RED, { opacity: 0.75 });
    expectColor(draw().centre, [0.75, 0.25, 0, 1]);
    engine.set(glass, { Transparency: { blend: { src: 'src alpha', dst: 'one minus src alpha' } } });
    expectColor(draw().centre, [0.75, 0.25, 0, 0.8125]);
  });

  it.each([
    [RED, GREEN, [0.5, 0.75, 0.25]],
    [GREEN, RED, [0.75, 0.5, 0.25]],
  ])('blend %j and then %j onto white', (far, near, expected) => {
    const { pane, draw } = createStage({ clearColor: WHITE });
    pane(-2, near, HALF);
    pane(-3, far, HALF);
    expectColor(draw().centre, expected);
  });

  it('follow their formulas, and fade to nothing with opacity', () => {
    const [src, dst] = [
      [0.9, 0.5, 0.2],
      [0.3, 0.6, 0.8],
    ];
    const { engine, pane, draw } = createStage({ clearColor: dst });
    const entity = pane(-2, src, {});
    for (const blend of BLEND_PRESETS) {
      for (const opacity of [1, 0.6, 0]) {
        engine.set(entity, { Transparency: { blend, opacity } });
        expectColor(draw().centre, [...src.map((value, k) => clamp(BLENDS[blend](value, dst[k], opacity))), 1]);
      }
    }
  });

  it('multiply opacity, texture alpha and vertex alpha, and take a texture without alpha as solid', () => {
    const { engine, pane, draw } = createStage();
    const colors = [1, 1, 1, 0.5, 1, 1, 1, 0.5, 1, 1, 1, 0.5];
    const geometry = engine.createGeometry({ positions: [-1, -1, 0, 1, -1, 0, 0, 1, 0], colors });
    const entity = pane(
      -2,
      WHITE,
      { opacity: 0.8 },
      { Mesh: { geometry, texture: engine.createTexture(solid([255, 0, 0, 128])) } },
    );
    expectColor(draw().centre, [0.2, 0, 0]);
    engine.set(entity, { Mesh: { texture: engine.createTexture(solid([255, 0, 0, 255])) } });
    expectColor(draw().centre, [0.4, 0, 0]);
  });
});

describe('custom blends', () => {
  it.each([
    ['one', 'one', [1, 1, 0]],
    ['zero', 'zero', BLACK],
    ['one', 'zero', RED],
    ['zero', 'one', GREEN],
  ])('%s, %s of red over green', (src, dst, expected) => {
    const { pane, draw } = createStage({ clearColor: GREEN });
    pane(-2, RED, { blend: { src, dst } });
    expectColor(draw().centre, expected);
  });

  const [S, D, CONSTANT] = [
    [0.8, 0.4, 0.2, 0.6],
    [0.2, 0.6, 0.4, 0.8],
    [0.9, 0.3, 0.5, 0.7],
  ];

  function factor(name, k) {
    if (name.startsWith('one minus ')) return 1 - factor(name.slice('one minus '.length), k);
    if (name === 'src alpha saturate') return k === 3 ? 1 : Math.min(S[3], 1 - D[3]);
    const [source, part] = name.split(' ');
    return part ? { src: S, dst: D, constant: CONSTANT }[source][part === 'alpha' ? 3 : k] : Number(name === 'one');
  }

  function channel(src, dst, equation, k) {
    const [s, d] = [S[k] * factor(src, k), D[k] * factor(dst, k)];
    const results = {
      add: s + d,
      subtract: s - d,
      'reverse subtract': d - s,
      min: Math.min(S[k], D[k]),
      max: Math.max(S[k], D[k]),
    };
    return clamp(results[equation]);
  }

  it('match the formula in every legal combination, for colour and for alpha, and refuse the others', () => {
    const count = BLEND_FACTORS.length;
    const clearColor = D.map((value, k) => (k < 3 ? value / D[3] : value));
    const { engine, pane, draw } = createStage({
      size: count * 4,
      clearColor,
      camera: { projection: 'orthographic', height: count },
    });
    const cells = BLEND_FACTORS.flatMap((src, x) =>
      BLEND_FACTORS.map((dst, y) => {
        const Transform = { position: [x - (count - 1) / 2, (count - 1) / 2 - y, -2], scale: 0.5 };
        return { src, dst, x, y, entity: pane(0, S.slice(0, 3), { opacity: S[3] }, { Transform }) };
      }),
    );
    const isIllegal = ({ src, dst }) =>
      ['constant color', 'constant alpha'].every((kind) => `${src} ${dst}`.includes(kind));
    expect([count, BLEND_EQUATIONS.length, cells.filter(isIllegal).length]).toEqual([15, 5, 8]);

    BLEND_EQUATIONS.forEach((equation, i) => {
      const alphaEquation = BLEND_EQUATIONS.at(i - 1);
      for (const { src, dst, entity } of cells) {
        const blend = { src, dst, equation, srcAlpha: dst, dstAlpha: src, alphaEquation, constant: CONSTANT };
        if (isIllegal(blend)) {
          expect(() => engine.set(entity, { Transparency: { blend } })).toThrow(
            `WebGL forbids src '${src}' with dst '${dst}'`,
          );
          Object.assign(blend, { src: 'one', dst: 'one' });
        }
        engine.set(entity, { Transparency: { blend } });
      }
      const { at } = draw();
      for (const cell of cells) {
        const { src, dst } = isIllegal(cell) ? { src: 'one', dst: 'one' } : cell;
        const color = [0, 1, 2].map((k) => channel(src, dst, equation, k));
        expectColor(at(cell.x * 4 + 2, cell.y * 4 + 2), [...color, channel(cell.dst, cell.src, alphaEquation, 3)]);
      }
    });
  });

  it('can be changed without end', () => {
    const { engine, pane, draw } = createStage();
    const tinted = (constant) => ({ blend: { src: 'constant color', dst: 'one', constant } });
    pane(-3, WHITE, tinted([0, 0.25, 0, 1]));
    const entity = pane(-2, WHITE, {});
    for (let i = 1; i <= 20_000; i++) engine.set(entity, { Transparency: tinted([i / 40_000, 0, 0, 1]) });
    expectColor(draw().centre, [0.5, 0.25, 0]);
  });
});

describe('depth', () => {
  it('gives one picture for a window, a floor and a crate in all six spawn orders', () => {
    const { engine, pane, draw } = createStage();
    const makers = [
      () => pane(-2, BLUE, HALF),
      () => pane(0, GREEN, undefined, { Transform: { position: [0, -0.5, -3], rotation: [-1, 0, 0, 1], scale: 3 } }),
      () => pane(-4, RED),
    ];
    const pictures = ['012', '021', '102', '120', '201', '210'].map((order) => {
      const entities = Array.from(order, (index) => makers[index]());
      const picture = draw();
      entities.forEach(engine.despawn);
      return picture;
    });
    expectColor(pictures[0].centre, [0.5, 0, 0.5]);
    for (const picture of pictures) expect(countDifferences(picture, pictures[0])).toBe(0);
  });

  it('is cleared although the last draw did not write it', () => {
    const { engine, pane, draw } = createStage();
    const wall = pane(-2, GREEN);
    pane(0, RED, HALF, { Transform: { position: [3, 0, -4] } });
    draw();
    engine.set(wall, { Transform: { position: [0, 0, -5] } });
    expectColor(draw().centre, GREEN);
  });

  it('shows at once that Transparency is added, changed or removed', () => {
    const { engine, pane, draw } = createStage();
    const entity = pane(-2, RED);
    for (const [Transparency, red] of [
      [undefined, 1],
      [HALF, 0.5],
      [{ mode: 'cutout', cutoff: 0.6 }, 0],
      [null, 1],
    ]) {
      engine.set(entity, { Transparency });
      expectColor(draw().centre, [red, 0, 0]);
    }
  });

  it('is tested and not written, unless an entity says otherwise', () => {
    const { engine, pane, draw } = createStage();
    const near = pane(-2, RED, { ...HALF, order: -1 });
    const far = pane(-4, BLUE, HALF);
    expectColor(draw().centre, [0.25, 0, 0.5]);
    engine.set(near, { Transparency: { depthWrite: true } });
    expectColor(draw().centre, [0.5, 0, 0]);
    engine.set(far, { Transparency: { depthTest: false } });
    expectColor(draw().centre, [0.25, 0, 0.5]);
  });
});

describe('a double-sided mesh', () => {
  it('has an opacity for each side', () => {
    const { engine, pane, draw } = createStage({ clearColor: WHITE });
    const geometry = engine.createGeometry(pyramid({ width: 2, height: 2 }));
    pane(-3, BLACK, { opacity: 0.7, backOpacity: 0.3 }, { Mesh: { geometry, doubleSided: true } });
    expectColor(draw().at(33, 34), [0.21, 0.21, 0.21]);
  });

  it.each(['two-pass', 'single-pass'])('lights its back by flipped normals, mirrored or not (%s)', (passes) => {
    const { engine, pane, draw } = createStage();
    engine.spawn({ Light: {} });
    // A one-sided mesh comes first, so that the run culls and must emit both sides.
    pane(-9, BLACK, HALF);
    const look = { Mesh: { unlit: false, doubleSided: true }, Shading: { specular: 0 } };
    const entity = pane(-2, RED, { opacity: 0.8, backOpacity: 0.4, passes }, look);
    for (const scale of [
      [1, 1, 1],
      [-1, 1, 1],
    ]) {
      for (const [rotation, red] of [
        [[0, 0, 0, 1], 0.8],
        [[0, 1, 0, 0], 0.4],
      ]) {
        engine.set(entity, { Transform: { rotation, scale } });
        expectColor(draw().centre, [red, 0, 0]);
      }
    }
  });
});
