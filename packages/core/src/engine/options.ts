import type { World } from 'bitecs';
import { checkNumbers } from '../ecs/fields.ts';
import type { Canvas } from '../gpu/device.ts';
import { checkOptions, fail, reasonOf, show } from '../support/errors.ts';

export interface EngineOptions {
  /** The canvas for the engine to own. */
  canvas?: Canvas | undefined;
  /** In place of `canvas`: a host's context. Each frame is drawn into whatever framebuffer and viewport it has bound. */
  gl?: WebGL2RenderingContext | undefined;
  /** With `gl`: gives the depth texture of the host's scene, for the effects that read depth. */
  depthTexture?: (() => WebGLTexture | null | undefined) | undefined;
  /** RGB or RGBA. Opaque black by default; alpha 0 lets the page show. */
  clearColor?: ArrayLike<number> | undefined;
  /** 4× MSAA. On by default. */
  antialias?: boolean | undefined;
  /** Blends in linear light, not in sRGB numbers. */
  linearBlending?: boolean | undefined;
  /** Canvas pixels for each CSS pixel. By default, the display's. */
  pixelRatio?: number | undefined;
  /** The game's own bitECS world. */
  world?: World | undefined;
}

export interface Settings {
  readonly clearColor: number[];
  readonly antialias: boolean;
  readonly linearBlending: boolean;
  readonly depthTexture: EngineOptions['depthTexture'];
  pixelRatio: number | undefined;
}

export function checkClearColor(color: ArrayLike<number>): number[] {
  try {
    return Array.from(checkNumbers(color?.length === 3 ? [...Array.from(color), 1] : color, 4, 0, 1));
  } catch (error) {
    return fail(`clearColor is wrong. ${reasonOf(error)}`);
  }
}

export function checkPixelRatio(ratio: number | undefined): number | undefined {
  const isValid = ratio === undefined || (Number.isFinite(ratio) && ratio > 0);
  return isValid ? ratio : fail(`pixelRatio must be a number above 0, not ${show(ratio)}.`);
}

export function settingsOf(options: EngineOptions): Settings {
  const known = ['canvas', 'gl', 'depthTexture', 'clearColor', 'antialias', 'linearBlending', 'pixelRatio', 'world'];
  checkOptions('createEngine()', options, known);
  const { canvas, gl, depthTexture, clearColor = [0, 0, 0, 1], antialias = true, linearBlending = false } = options;
  if (gl && canvas) fail('createEngine() takes a canvas or a gl, not both. Leave one out.');
  if (gl && typeof gl.texStorage3D !== 'function') fail("gl must be a WebGL2 context, from getContext('webgl2').");
  if (!gl && typeof canvas?.getContext !== 'function') {
    fail(`createEngine() needs a canvas element or an OffscreenCanvas as its canvas, not ${show(canvas)}.`);
  }
  if (gl && linearBlending) fail("linearBlending needs a canvas of the engine's own. In a host, leave it out.");
  if (depthTexture !== undefined && (!gl || typeof depthTexture !== 'function')) {
    fail('depthTexture goes with gl, and must be a function that returns a WebGLTexture.');
  }
  for (const [name, value] of Object.entries({ antialias, linearBlending })) {
    if (typeof value !== 'boolean') fail(`${name} must be true or false, not ${show(value)}.`);
  }
  const pixelRatio = checkPixelRatio(options.pixelRatio);
  return { clearColor: checkClearColor(clearColor), antialias, linearBlending, depthTexture, pixelRatio };
}
