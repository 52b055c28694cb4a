import { box, pyramid, quad, sphere } from '@pellucid/core';
import { shadows } from '@pellucid/render-transparency';
import { describe, expect, it } from 'vitest';
import { contextOf } from '../test-kit/gl-objects.ts';
import {
  BLUE,
  GREEN,
  RED,
  WHITE,
  countDifferences,
  createCanvas,
  createStage,
  expectColor,
} from '../test-kit/stage.ts';
import { paint } from '../test-kit/textures.ts';

/** A stage on a real context, whose calls are also shown to `watchers`. One that gives false swallows the call. */
function watchedStage(watchers, options) {
  const canvas = createCanvas();
  const gl = contextOf(canvas);
  for (const [name, watch] of Object.entries(watchers)) {
    const real = gl[name].bind(gl);
    gl[name] = (...args) => (watch(gl, ...args) === false ? undefined : real(...args));
  }
  return createStage({ canvas, technique: 'sorted', ...options });
}

const HALF = { opacity: 0.5 };

describe('indices', () => {
  it('have no gaps, whatever is mixed, hidden, unused or disposed', () => {
    const draws = [];
    const { engine, pane } = watchedStage({
      drawElementsInstanced(gl, _mode, count, _type, offset) {
        const indices = new Uint32Array(count);
        gl.getBufferSubData(gl.ELEMENT_ARRAY_BUFFER, offset, indices);
        draws.push((indices.sort()[count - 1] - indices[0] + 1) / new Set(indices).size);
        return false;
      },
    });
    const sparse = (length) => ({ positions: new Float32Array(length * 3), indices: [0, length - 2, length - 1] });
    const geometries = [quad(), box(), pyramid(), sparse(1000), sphere()].map(engine.createGeometry);
    const entities = Array.from({ length: 10_000 }, (_, i) =>
      pane(-5 - (i % 77), RED, HALF, { Mesh: { geometry: geometries[i % 499 ? i % 4 : 4], doubleSided: i % 7 === 0 } }),
    );
    engine.step(0);
    expect(draws.splice(0)).toEqual([1]);

    entities.forEach((entity, i) => engine.set(entity, { Mesh: { visible: i % 101 === 0 } }));
    geometries[4].dispose();
    pane(-2, RED, HALF, { Mesh: { geometry: engine.createGeometry(sparse(50_000)) } });
    engine.step(0);
    expect(draws).toEqual([1, 1]);
  });

  it.each([
    ['merged pairs', 'sorted', box(), 30_000, true],
    ['merged indices', 'sorted', sphere(), 1500, true],
    ['instances', 'sorted', sphere({ segments: 64 }), 400, false],
    ['listed triangles', 'triangles', quad({ columns: 100, rows: 100 }), 20, false],
  ])('of %s come in draws that a phone can bear', (_, technique, shape, count, doubleSided) => {
    const sizes = [];
    const { engine, pane } = watchedStage(
      {
        drawElementsInstanced: (_gl, _mode, length, _type, _offset, instances) => !sizes.push(length * instances),
        drawArraysInstanced: (_gl, _mode, _first, length) => !sizes.push(length),
      },
      { technique },
    );
    const geometry = engine.createGeometry(shape);
    for (let i = 0; i < count; i++) pane(-5, RED, HALF, { Mesh: { geometry, doubleSided } });
    engine.step(0);
    const total = shape.indices.length * count * (doubleSided ? 2 : 1);
    expect(sizes.reduce((sum, size) => sum + size)).toBe(total);
    expect(engine.stats.triangles).toBe(total / 3);
    expect(sizes.length).toBeGreaterThan(1);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(3 * 2 ** 20);
  });

  it('of a huge geometry are drawn part by part, each mesh before the next', () => {
    const { engine, pane, draw } = createStage({ technique: 'sorted' });
    // One triangle at each end covers the middle of the picture, and a million vertices between them cover nothing.
    const positions = new Float32Array(1_050_000 * 3);
    for (const at of [0, positions.length - 9]) positions.set([-1, -1, 0, 1, -1, 0, 0, 1, 0], at);
    const geometry = engine.createGeometry({ positions });
    pane(-3, RED, HALF, { Mesh: { geometry } });
    pane(-2, BLUE, HALF, { Mesh: { geometry } });
    expectColor(draw().centre, [0.1875, 0, 0.75]);
    expect(engine.stats.drawCalls).toBe(4);
  });
});

describe('textures of odd sizes', () => {
  it('meet a shader in one order, whichever mesh is nearest, since a driver may compile it again for each', () => {
    const sizes = new Map();
    const orders = new Set();
    const { engine, pane, draw } = watchedStage({
      texStorage3D: (gl, ...args) => void sizes.set(gl.getParameter(gl.TEXTURE_BINDING_2D_ARRAY), args.slice(3, 5)),
      drawElementsInstanced(gl) {
        const program = gl.getParameter(gl.CURRENT_PROGRAM);
        const bound = [1, 2, 3, 4].map((slot) => {
          gl.activeTexture(gl.TEXTURE0 + gl.getUniform(program, gl.getUniformLocation(program, `page${slot}`)));
          return sizes.get(gl.getParameter(gl.TEXTURE_BINDING_2D_ARRAY)).join('×');
        });
        orders.add(bound.join(' '));
      },
    });
    const colors = [RED, GREEN, BLUE, WHITE];
    const panes = colors.map((color, i) => {
      const texels = paint(i & 1 ? 3 : 4, i & 2 ? 3 : 4, () => [...color, 1].map((channel) => channel * 255));
      return pane(-2, WHITE, { opacity: 1 }, { Mesh: { texture: engine.createTexture(texels) } });
    });
    draw();
    orders.clear();
    colors.forEach((color, nearest) => {
      panes.forEach((entity, i) => engine.set(entity, { Transform: { position: [0, 0, -2 - ((i - nearest) & 3)] } }));
      expectColor(draw().centre, color);
    });
    expect([...orders]).toEqual(['3×3 3×4 4×3 4×4']);
  });
});

describe('a still scene', () => {
  it('uploads nothing, with shadows too', () => {
    let uploads = 0;
    const note = () => void uploads++;
    const { engine, pane, draw } = watchedStage({ bufferData: note, bufferSubData: note, texSubImage2D: note });
    engine.use(shadows()).spawn({ Light: {}, ShadowMap: { resolution: 16 } });
    pane(-4, RED, undefined, { Billboard: {}, Transform: { scale: [-1, 1, 1] } });
    pane(-3, BLUE, HALF);
    draw();
    draw();
    expect(uploads).toBeGreaterThan(0);
    uploads = 0;
    draw();
    expect(uploads).toBe(0);
  });
});

describe('invalidation', () => {
  it.each([false, true])('lets go of colour and depth, and of nothing still needed (linear: %s)', (linearBlending) => {
    const points = new Set();
    // Drivers may keep what is invalidated, so it is spoilt here.
    function spoil(gl, _target, attachments) {
      expect(gl.getParameter(gl.FRAMEBUFFER_BINDING)).not.toBeNull();
      gl.disable(gl.SCISSOR_TEST);
      for (const point of attachments) {
        points.add(point === gl.COLOR_ATTACHMENT0 ? 'colour' : 'depth');
        if (point === gl.COLOR_ATTACHMENT0) gl.clearBufferfv(gl.COLOR, 0, [1, 0, 1, 1]);
        else gl.clearBufferfi(gl.DEPTH_STENCIL, 0, 0, 9);
      }
      gl.enable(gl.SCISSOR_TEST);
    }
    const [spoilt, kept] = [spoil, () => false].map((invalidateFramebuffer) => {
      const { engine, pane, draw } = watchedStage({ invalidateFramebuffer }, { antialias: true, linearBlending });
      const [first, second] = [0, 1].map(() => engine.createRenderTarget({ width: 64, height: 64 }));
      const look = (x, Camera) => engine.spawn({ Transform: { position: [x, 0, 0] }, Camera: { fov: 90, ...Camera } });
      look(500, { target: first });
      look(500, { target: second });
      look(1000, { target: first, clear: false });
      look(1000, { viewport: [0, 0, 0.3, 0.3] });
      pane(0, RED, undefined, { Transform: { position: [500, 0, -1.5] } });
      pane(0, GREEN, undefined, { Transform: { position: [1000, 0, -6] } });
      pane(-1, WHITE, undefined, { Mesh: { texture: first } });
      draw();
      return draw();
    });
    expect([...points].sort()).toEqual(['colour', 'depth']);
    expectColor(spoilt.centre, GREEN);
    expectColor(spoilt.at(44, 44), RED);
    expect(countDifferences(spoilt, kept)).toBe(0);
  });
});
