import { saveHostState } from '../gpu/host-state.ts';
import { checkOptions, fail } from '../support/errors.ts';
import { assembleEngine } from './create-engine.ts';
import type { Engine } from './engine.ts';
import { type EngineOptions, settingsOf } from './options.ts';

/** `antialias` and `clearColor` concern only render targets, since the framebuffer is the host's. */
export interface HostedEngineOptions extends Pick<EngineOptions, 'antialias' | 'clearColor' | 'world'> {
  /** Each frame is drawn into whatever framebuffer and viewport this context has bound. */
  gl: WebGL2RenderingContext;
  /** Gives the depth texture of the host's scene, for the techniques and effects that read depth. */
  depthTexture?: (() => WebGLTexture | null | undefined) | undefined;
}

/** An engine that draws into another renderer's context, and leaves its state as it found it. */
export function createHostedEngine(options: HostedEngineOptions): Engine {
  checkOptions('createHostedEngine()', options, ['gl', 'depthTexture', 'antialias', 'clearColor', 'world']);
  const { gl, depthTexture } = options;
  if (typeof gl?.texStorage3D !== 'function') fail("gl must be a WebGL2 context, from getContext('webgl2').");
  if (depthTexture !== undefined && typeof depthTexture !== 'function') {
    fail('depthTexture must be a function that returns a WebGLTexture.');
  }
  return assembleEngine({ ...settingsOf(options), depthTexture, saveHostState }, () => gl);
}
