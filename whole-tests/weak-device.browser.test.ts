import { quad } from '@pellucid/core';
import { shadows } from '@pellucid/render-transparency';
import { describe, expect, it, vi } from 'vitest';
import { spawnBusyScene } from '../test-kit/busy-scene.ts';
import { contextOf } from '../test-kit/gl-objects.ts';
import {
  BLUE,
  RED,
  TECHNIQUES,
  WHITE,
  countDifferences,
  createCanvas,
  createStage,
  expectColor,
} from '../test-kit/stage.ts';
import { paint, solid } from '../test-kit/textures.ts';

/** A real context that admits to no extension and to WebGL2's lowest limits, and throws if they are overstepped. */
function weakCanvas() {
  const canvas = createCanvas();
  const gl = contextOf(canvas);
  const limits = {
    [gl.MAX_TEXTURE_SIZE]: 2048,
    [gl.MAX_RENDERBUFFER_SIZE]: 2048,
    [gl.MAX_ARRAY_TEXTURE_LAYERS]: 256,
    [gl.MAX_TEXTURE_IMAGE_UNITS]: 16,
    [gl.MAX_VERTEX_TEXTURE_IMAGE_UNITS]: 16,
    [gl.MAX_COMBINED_TEXTURE_IMAGE_UNITS]: 32,
    [gl.MAX_DRAW_BUFFERS]: 4,
    [gl.MAX_ELEMENT_INDEX]: 2 ** 24 - 1,
  };
  const wrap = (name, replacement) => {
    const real = gl[name].bind(gl);
    gl[name] = (...args) => replacement(real, ...args);
  };
  const guard = (name, isAllowed) =>
    wrap(name, (real, ...args) =>
      isAllowed(...args) ? real(...args) : expect.unreachable(`${name} is past the limit`),
    );

  wrap('getParameter', (real, name) => limits[name] ?? real(name));
  wrap('getExtension', (real, name) => (name === 'WEBGL_lose_context' ? real(name) : null));
  guard('texStorage2D', (...args) => Math.max(args[3], args[4]) <= 2048);
  guard('texStorage3D', (...args) => Math.max(args[3], args[4]) <= 2048 && args[5] <= 256);
  guard('drawBuffers', (buffers) => buffers.length <= 4);
  guard('activeTexture', (unit) => unit - gl.TEXTURE0 < 32);
  guard(
    'bufferData',
    (target, data) => target !== gl.ELEMENT_ARRAY_BUFFER || !data.some?.((index) => index >= 2 ** 24),
  );
  guard('shaderSource', (shader, source) => {
    const isFragment = gl.getShaderParameter(shader, gl.SHADER_TYPE) === gl.FRAGMENT_SHADER;
    const declared = [...source.matchAll(/uniform u?sampler\w+ ([^;]+);/g)].flatMap(([, names]) => names.split(','));
    return (
      declared.length <= 16 ||
      expect.unreachable(`${declared.length} samplers in a ${isFragment ? 'fragment' : 'vertex'} shader`)
    );
  });
  return canvas;
}

function drawBusyScene(options) {
  const { engine, pane, draw } = createStage({ antialias: true, ...options });
  // The shaders of 'exact' have the most samplers.
  spawnBusyScene(engine.use(shadows()), { everything: options.technique === 'exact' });
  // More sizes of texture than one draw can bind, on top of all else that a shader can sample.
  for (let size = 1; size < 12; size++) {
    pane(
      -2 - size / 20,
      WHITE,
      { opacity: 0.05 },
      { Mesh: { texture: engine.createTexture(solid([size * 20, 0, 0, 255], size)) } },
    );
  }
  draw();
  return draw();
}

describe('the weakest device', () => {
  it.each(TECHNIQUES)('draws %s as any other does, or stands in with peel and says so once', (technique) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const needsFloats = technique === 'weighted' || technique === 'dual-peel';
    const expected = drawBusyScene({ technique: needsFloats ? 'peel' : technique });
    expect(countDifferences(drawBusyScene({ technique, canvas: weakCanvas() }), expected)).toBe(0);
    expect(warn.mock.calls).toEqual(
      needsFloats ? [[expect.stringContaining("EXT_color_buffer_float, so 'peel' stands in")]] : [],
    );
  });

  it.each([true, false])('shrinks a texture that is too large (mipmaps: %s)', (mipmaps) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const { engine, pane, draw } = createStage({ canvas: weakCanvas() });
    const texture = engine.createTexture(
      paint(5000, 2, (x) => (x < 2500 ? [255, 0, 0, 255] : [0, 0, 255, 255])),
      { mipmaps },
    );
    pane(-1, WHITE, undefined, { Mesh: { texture } });
    const { at } = draw();
    expectColor(at(10, 32), RED);
    expectColor(at(54, 32), BLUE);
    expect(warn).toHaveBeenCalledOnce();
    expect(() => engine.createRenderTarget({ width: 4096, height: 1 })).toThrow('from 1 to 2048');
  });

  it('draws in order the entities whose ids do not fit in an index', () => {
    const { engine, pane, draw } = createStage({ canvas: weakCanvas() });
    engine.createGeometry(quad({ columns: 22, rows: 22 }));
    engine.createGeometry({ positions: new Float32Array(3000), indices: [0, 1, 2] });
    pane(-2, RED, { opacity: 0.5 });
    for (let i = 0; i < 9000; i++) engine.spawn();
    pane(-3, BLUE, { opacity: 0.5 });
    expectColor(draw().centre, [0.5, 0, 0.25]);
  });
});
