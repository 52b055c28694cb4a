import type { Regl } from 'regl';
import type { Gpu, GpuBuffer } from '../gpu/gpu.ts';
import { RETRY_MS } from '../gpu/images.ts';
import { wasRefused } from './allocation.ts';

/** Asking waits for the GPU process. So a small buffer is taken for granted, and a growing one is asked about in steps. */
const MIN_CHECKED_BYTES = 2 ** 16;
const CHECKED_GROWTH = 1.25;

export function createBuffer(
  gl: WebGL2RenderingContext,
  regl: Regl,
  isHosted: boolean,
  ...[kind, usage]: Parameters<Gpu['createBuffer']>
): GpuBuffer {
  const handle = kind === 'indices' ? regl.elements(new Uint32Array(0)) : regl.buffer(new Float32Array(0));
  const target = kind === 'indices' ? gl.ELEMENT_ARRAY_BUFFER : gl.ARRAY_BUFFER;
  let granted = MIN_CHECKED_BYTES;
  let retryAt = 0;
  /** After a refusal memory is short, and every write that is not small is asked about until a larger one succeeds. */
  let refused = 0;

  return {
    handle,
    destroy: () => handle.destroy(),
    write(data) {
      const bytes = data.byteLength;
      if (refused && bytes >= refused && performance.now() < retryAt) return false;
      (handle as (options: object) => void)({ data, usage });
      if (bytes <= granted) return true;
      if (wasRefused(gl, target, isHosted, bytes)) {
        [granted, refused, retryAt] = [MIN_CHECKED_BYTES, bytes, performance.now() + RETRY_MS];
        return false;
      }
      if (bytes >= refused) [granted, refused] = [bytes * CHECKED_GROWTH, 0];
      return true;
    },
  };
}
