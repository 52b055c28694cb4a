import { RETRY_MS, wasRefused } from './allocation.ts';
import type { Device } from './device.ts';
import type { Gpu, GpuBuffer } from './gpu.ts';

/** A buffer that may be too large for the GPU. */
export interface CheckedBuffer extends GpuBuffer {
  /** Returns false if the GPU has no room. Nothing may then be drawn from the buffer until less has been written. */
  write(data: Float32Array | Uint32Array): boolean;
}

/** Asking waits for the GPU process. So a small buffer is taken for granted, and a growing one is asked about in steps. */
const MIN_CHECKED_BYTES = 2 ** 16;
const CHECKED_GROWTH = 1.25;

export function createCheckedBuffer(
  gl: WebGL2RenderingContext,
  { gpu, isHosted, noteRefusal }: Device,
  ...[kind, usage]: Parameters<Gpu['createBuffer']>
): CheckedBuffer {
  const buffer = gpu.createBuffer(kind, usage);
  const target = kind === 'indices' ? gl.ELEMENT_ARRAY_BUFFER : gl.ARRAY_BUFFER;
  let granted = MIN_CHECKED_BYTES;
  let retryAt = 0;
  /** After a refusal memory is short, and every write that is not small is asked about until a larger one succeeds. */
  let refused = 0;

  return {
    ...buffer,
    write(data) {
      const bytes = data.byteLength;
      if (refused && bytes >= refused && performance.now() < retryAt) return false;
      buffer.write(data);
      if (bytes <= granted) return true;
      if (wasRefused(gl, target, isHosted, bytes)) {
        [granted, refused, retryAt] = [MIN_CHECKED_BYTES, bytes, performance.now() + RETRY_MS];
        noteRefusal();
        return false;
      }
      if (bytes >= refused) [granted, refused] = [bytes * CHECKED_GROWTH, 0];
      return true;
    },
  };
}
