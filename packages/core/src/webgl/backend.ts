import { CANVAS } from '../gpu/framebuffers.ts';
import type { Backend } from '../gpu/gpu.ts';
import { createRect } from '../support/rect.ts';
import type { Lease } from './contexts.ts';
import { type GlGpu, createGpu } from './gpu.ts';
import type { HostState, SaveHostState } from './host-state.ts';

/** regl on WebGL2. With `saveHostState`, the context is another renderer's. */
export function createWebGlBackend({ gl, revival, end }: Lease, saveHostState?: SaveHostState): Backend {
  const { canvas } = gl;
  const isHosted = saveHostState !== undefined;

  function onLost(event: Event): void {
    // Without this, the browser never restores the context.
    event.preventDefault();
    backend.gpu = undefined;
  }

  const backend = {
    canvas,
    revival,
    isHosted,
    gpu: undefined as GlGpu | undefined,
    host: undefined as HostState | undefined,
    // The event comes late, so the context is asked.
    isLost: () => gl.isContextLost(),
    screen() {
      if (!isHosted) return createRect(gl.drawingBufferWidth, gl.drawingBufferHeight);
      const [x, y, width, height] = gl.getParameter(gl.VIEWPORT) ?? [0, 0, 0, 0];
      return { x, y, width, height };
    },
    enter(isInFrame: boolean) {
      backend.host = saveHostState?.(isInFrame);
      backend.gpu ??= createGpu(gl, isHosted, (unit) => backend.host?.saveUnit(unit));
      if (isHosted) backend.gpu.reclaim();
    },
    leave() {
      // So that the game can read the canvas's pixels.
      if (!isHosted) backend.gpu?.framebuffers.bind(CANVAS);
      backend.host?.restore();
      backend.host = undefined;
    },
    dispose() {
      canvas.removeEventListener('webglcontextlost', onLost);
      backend.gpu = undefined;
      end();
    },
  };
  canvas.addEventListener('webglcontextlost', onLost);
  return backend;
}
