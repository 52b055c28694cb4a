import { type EngineOptions, settingsOf } from '../frame/options.ts';
import { checkFlags, checkOptions, fail } from '../support/errors.ts';
import { createWebGlBackend } from '../webgl/backend.ts';
import { borrowContext } from '../webgl/contexts.ts';
import { createHostStateSaver } from '../webgl/host-state.ts';
import { assembleEngine } from './assemble.ts';
import type { Engine } from './engine.ts';

/** `antialias` and `clearColor` concern only render targets, since the framebuffer is the host's. */
export interface HostedEngineOptions extends Pick<EngineOptions, 'antialias' | 'clearColor' | 'world'> {
  /** Each frame is drawn into whatever framebuffer and viewport this context has bound. */
  gl: WebGL2RenderingContext;
  /** Gives the depth texture of the host's scene, for the techniques and effects that read depth. */
  depthTexture?: (() => WebGLTexture | null | undefined) | undefined;
  /**
   * With false, `step` does not save the context's state and put it back, which is most of its cost. The host must then
   * reset its own after each step, as three.js does in `renderer.resetState()`.
   */
  restoreState?: boolean | undefined;
}

/** An engine that draws into another renderer's context, and leaves its state as it found it. */
export function createHostedEngine(options: HostedEngineOptions): Engine {
  checkOptions('createHostedEngine()', options, [
    'gl',
    'depthTexture',
    'restoreState',
    'antialias',
    'clearColor',
    'world',
  ]);
  const { gl, depthTexture, restoreState = true } = options;
  if (typeof gl?.texStorage3D !== 'function') fail("gl must be a WebGL2 context, from getContext('webgl2').");
  if (depthTexture !== undefined && typeof depthTexture !== 'function') {
    fail('depthTexture must be a function that returns a WebGLTexture.');
  }
  checkFlags({ restoreState });
  const saveHostState = createHostStateSaver(gl, restoreState);
  return assembleEngine({ ...settingsOf(options), depthTexture }, () =>
    createWebGlBackend(borrowContext(gl), saveHostState),
  );
}
