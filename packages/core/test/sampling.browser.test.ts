import { quad } from '@pellucid/core';
import { describe, expect, it, vi } from 'vitest';
import { contextOf } from '../../../test-kit/gl-objects.ts';
import { createRandom } from '../../../test-kit/random.ts';
import { WHITE, countDifferences, createCanvas, createStage, expectColor } from '../../../test-kit/stage.ts';
import { canvasOf, paint, solid } from '../../../test-kit/textures.ts';

/** A stage 64 pixels wide on which one world unit is one pixel. `show` draws one card, of a width in pixels. */
function flatStage(options) {
  const stage = createStage({ camera: { projection: 'orthographic', height: 64 }, ...options });
  function show(width, Mesh, { Transparency, Transform, ...others } = {}) {
    const parts = { Transform: { scale: width / 2, ...Transform }, Mesh, ...others };
    const entity = stage.pane(-50, WHITE, Transparency, parts);
    const picture = stage.draw();
    stage.engine.despawn(entity);
    return picture;
  }
  return { ...stage, show };
}

const turn = (axis, angle) => [...axis.map((part) => part * Math.sin(angle / 2)), Math.cos(angle / 2)];
const grey = (value) => [value, value, value, 255];

/** Mesa's llvmpipe takes several samples even where a shader names the level, and no shader can keep those in a cell. */
function smearsNamedLevels({ engine, show }) {
  const fragment = 'void surface(inout Surface s) { s.color = samplePageLevel(s.uv, 0.0).rgb; }';
  const material = engine.createMaterial({ fragment });
  const stripes = paint(64, 64, (x) => grey(x % 3 ? 255 : 0));
  const [plain, slanted] = [1, 16].map((anisotropy) =>
    show(
      64,
      { texture: engine.createTexture(stripes, { anisotropy }), material },
      { Transform: { scale: [4, 32, 1] } },
    ),
  );
  return countDifferences(plain, slanted, 2) > 0;
}

describe('a UvRect', () => {
  it.each([false, true])('shows nothing of the cells around it (antialias: %s)', (antialias) => {
    const { engine, show } = flatStage({ antialias });
    const anisotropy = smearsNamedLevels({ engine, show }) ? 1 : 16;
    const fragment = 'void surface(inout Surface s) { s.color = (own(s.uv).rgb + sampleTexture(s.uv).rgb) / 2.0; }';
    const material = engine.createMaterial({ fragment, uniforms: { own: engine.createTexture(solid(grey(0))) } });
    for (let seed = 0; seed < 60; seed++) {
      const random = createRandom(seed);
      const [width, height] = [random.pick([128, 150, 97]), random.pick([128, 111])];
      const [left, top, across, down] = [40, 40, 50, 50].map((most) => 1 + random.integer(most));
      const isInside = (x, y) => x >= left && x < left + across && y >= top && y < top + down;
      const texture = engine.createTexture(
        paint(width, height, (x, y) => (isInside(x, y) ? [255, 0, 0, 255] : [0, 255, 0, 255])),
        random.pick([{}, {}, { anisotropy }, { filter: 'nearest' }, { mipmaps: false }, { wrap: 'repeat' }]),
      );
      material.uniforms.own = texture;
      const UvRect = { x: left / width, y: top / height, width: across / width, height: down / height };
      if (random.chance(0.3)) Object.assign(UvRect, { x: UvRect.x + UvRect.width, width: -UvRect.width });
      const rotation = turn(
        random.pick([
          [0, 0, 1],
          [0.8, 0, 0.6],
        ]),
        random.integer(15) / 10,
      );
      for (const size of [5, 13, 60]) {
        const Mesh = { texture, material: seed % 3 ? null : material };
        const { count } = show(size, Mesh, { UvRect, Transform: { rotation } });
        expect([count(([, g]) => g > 2 / 255), count(([r]) => r > 0) > 0], `seed ${seed}, ${size}`).toEqual([0, true]);
      }
      texture.dispose();
    }
  });

  it('draws its cell texel for texel, and tiles as before', () => {
    const { engine, show } = flatStage();
    const random = createRandom(1);
    const noise = Array.from({ length: 32 * 32 }, () => random.integer(256));
    const texelAt = (x, y) => grey(noise[(y % 32) * 32 + (x % 32)]);
    const texture = engine.createTexture(paint(32, 32, texelAt), { wrap: 'repeat' });
    const cell = engine.createTexture(paint(8, 8, (x, y) => texelAt(x + 5, y + 16)));
    const UvRect = { x: 5 / 32, y: 0.5, width: 0.25, height: 0.25 };
    for (const size of [8, 64]) {
      expect(countDifferences(show(size, { texture }, { UvRect }), show(size, { texture: cell }), 1)).toBe(0);
    }

    const twice = show(64, { texture: engine.createTexture(paint(64, 64, texelAt)) });
    expect(countDifferences(show(64, { texture }, { UvRect: { width: 2, height: 2 } }), twice, 1)).toBe(0);
    const shape = quad({ width: 2, height: 2 });
    const geometry = engine.createGeometry({ ...shape, uvs: shape.uvs.map((value) => value * 4) });
    expect(countDifferences(show(64, { texture, geometry }, { UvRect: { width: 0.5, height: 0.5 } }), twice, 1)).toBe(
      0,
    );
    const material = engine.createMaterial({ vertex: 'void displace(inout Vertex v) { v.uv *= 4.0; }' });
    expect(countDifferences(show(64, { texture, material }, { UvRect: { width: 0.5, height: 0.5 } }), twice, 1)).toBe(
      0,
    );
  });
});

describe('anisotropy', () => {
  const stripes = paint(64, 64, (x) => grey(x & 4 ? 255 : 0));
  const contrastOf = ({ show }, texture) => {
    const { at } = show(64, { texture }, { Transform: { scale: [32, 4, 1] } });
    return at(30, 32)[0] - at(26, 32)[0];
  };

  it('keeps a slanted texture or render target sharp, up to what the device grants', () => {
    const stage = flatStage();
    const { engine, pane } = stage;
    expect(contrastOf(stage, engine.createTexture(stripes))).toBeLessThan(0.1);
    expect(contrastOf(stage, engine.createTexture(stripes, { anisotropy: 1000 }))).toBeGreaterThan(0.8);
    const target = engine.createRenderTarget({ width: 64, height: 64, anisotropy: 8 });
    engine.spawn({ Transform: { position: [500, 0, 1] }, Camera: { fov: 90, target } });
    pane(0, WHITE, undefined, {
      Transform: { position: [500, 0, 0] },
      Mesh: { texture: engine.createTexture(stripes) },
    });
    expect(contrastOf(stage, target)).toBeGreaterThan(0.8);
    expect(() => engine.createTexture(stripes, { anisotropy: 0 })).toThrow('a number of 1 or more');
  });

  it('is passed over without the extension', () => {
    const canvas = createCanvas();
    const gl = contextOf(canvas);
    const getExtension = gl.getExtension.bind(gl);
    gl.getExtension = (name) => (name.includes('anisotropic') ? null : getExtension(name));
    const stage = flatStage({ canvas });
    expect(contrastOf(stage, stage.engine.createTexture(stripes, { anisotropy: 8 }))).toBeLessThan(0.1);
  });
});

describe('with linearBlending', () => {
  const HALF = [188 / 255];
  const checks = (size) => paint(size, size, (x, y) => grey((x + y) % 2 ? 255 : 0));

  it('mipmaps, filtering and vertex colours are averaged in linear light', () => {
    const { engine, pane, show } = flatStage({ linearBlending: true });
    const middleOf = (...args) => {
      const { at } = show(...args);
      return [(at(31, 32)[0] + at(32, 32)[0]) / 2];
    };
    const edge = engine.createTexture(paint(2, 1, (x) => grey(x * 255)));
    const textures = [
      edge,
      ...[checks(256), checks(255), canvasOf(checks(256))].map((one) => engine.createTexture(one)),
    ];
    const target = engine.createRenderTarget({ width: 256, height: 256 });
    engine.spawn({ Transform: { position: [500, 0, 1] }, Camera: { fov: 90, target } });
    pane(0, WHITE, undefined, { Transform: { position: [500, 0, 0] }, Mesh: { texture: textures[1] } });
    const fragment = 'void surface(inout Surface s) { s.color = own(s.uv).rgb; }';
    const material = engine.createMaterial({ fragment, uniforms: { own: edge } });
    for (const texture of [...textures, target]) {
      material.uniforms.own = texture;
      for (const Mesh of [{ texture }, { material }]) expectColor(middleOf(texture === edge ? 64 : 16, Mesh), HALF);
    }

    const shape = quad({ width: 2, height: 2 });
    const colors = Array.from(shape.uvs, (u, i) => (i % 2 ? [] : [u, u, u, 1])).flat();
    expectColor(middleOf(64, { geometry: engine.createGeometry({ ...shape, colors }) }), HALF);

    const veil = engine.createTexture(paint(64, 64, (x) => (x % 2 ? grey(255) : [0, 0, 0, 0])));
    for (const blend of ['alpha', 'premultiplied']) {
      expectColor(middleOf(16, { texture: veil }, { Transparency: { blend } }), HALF);
    }
  });

  it('a texel drawn 1:1 keeps its bytes, and a render target follows its camera', () => {
    const { engine, pane, show } = flatStage({ linearBlending: true });
    const texture = engine.createTexture(paint(16, 16, (x, y) => [x + y * 16, 0, 0, 255 - x]));
    for (const Transparency of [undefined, { mode: 'cutout' }, { mode: 'cutout', cutoff: 0.1 }]) {
      const { at } = show(16, { texture }, { Transparency });
      for (let i = 0; i < 256; i++) expectColor(at(24 + (i % 16), 24 + (i >> 4)), [i / 255], 1);
    }
    const target = engine.createRenderTarget({ width: 8, height: 8 });
    engine.spawn({ Transform: { position: [500, 0, 1] }, Camera: { fov: 90, target } });
    const seen = pane(0, WHITE, undefined, { Transform: { position: [500, 0, 0] } });
    for (const color of [
      [0.2, 0.4, 0.8],
      [0.9, 0.1, 0.3],
    ]) {
      engine.set(seen, { Mesh: { color } });
      expectColor(show(16, { texture: target }).centre, color, 1);
    }
  });
});

it('gives samples their derivatives on Direct3D alone, with the same picture', () => {
  const [plain, direct3d] = ['ANGLE (Metal)', 'ANGLE (Direct3D11 vs_5_0 ps_5_0)'].map((renderer) => {
    const canvas = createCanvas();
    const gl = contextOf(canvas);
    const getParameter = gl.getParameter.bind(gl);
    gl.getParameter = (name) => (name === gl.RENDERER ? renderer : getParameter(name));
    const sources = vi.spyOn(gl, 'shaderSource');
    const { engine, pane, draw } = flatStage({ canvas });
    for (let i = 0; i < 8; i++) {
      const size = 2 << i;
      const texture = engine.createTexture(paint(size, size, (x) => [i * 36, (x * 255) / size, (x % 2) * 255, 255]));
      pane(-2, WHITE, undefined, { Transform: { position: [i * 8 - 28, 0, -2], scale: 4 }, Mesh: { texture } });
    }
    return { picture: draw(), isExplicit: sources.mock.calls.some(([, code]) => code.includes('#define LIFTS')) };
  });
  expect([plain.isExplicit, direct3d.isExplicit]).toEqual([false, true]);
  expect(plain.picture.count(([r]) => r > 0)).toBe(7 * 64);
  expect(countDifferences(plain.picture, direct3d.picture, 2)).toBe(0);
});
