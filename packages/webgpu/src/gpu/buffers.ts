import type { Gpu, GpuBuffer } from '@pellucid/core/backend';
import { type Parts, allocateBuffer, release } from './parts.ts';
import type { Tracked } from './texture.ts';

/** The handle of a buffer. WebGPU's cannot change size, so the one inside is replaced. */
export interface BufferHandle extends Tracked {
  gpu: GPUBuffer | undefined;
}

/** A stream gets this much room to spare, and gives it back when it needs less than a part of it. */
const GROWTH = 1.25;
const SHRINKS_AT = 1 / 8;
const MIN_STREAM_BYTES = 4096;

export function createBuffer(parts: Parts, ...[kind, usage]: Parameters<Gpu['createBuffer']>): GpuBuffer {
  const flags = (kind === 'indices' ? GPUBufferUsage.INDEX : GPUBufferUsage.VERTEX) | GPUBufferUsage.COPY_DST;
  const handle: BufferHandle = { gpu: undefined, usedIn: 0 };
  let room = 0;

  function resize(bytes: number): void {
    release(parts, handle.gpu);
    handle.gpu = bytes > 0 ? allocateBuffer(parts, bytes, flags) : undefined;
    handle.usedIn = 0;
    room = handle.gpu ? bytes : 0;
  }

  return {
    handle,
    write(data) {
      const bytes = data.byteLength;
      const wanted = usage === 'stream' ? Math.max(Math.ceil((bytes * GROWTH) / 4) * 4, MIN_STREAM_BYTES) : bytes;
      if (bytes > room || wanted < room * SHRINKS_AT) resize(wanted);
      if (!handle.gpu) return bytes === 0;
      parts.recorder.willWrite(handle);
      parts.device.queue.writeBuffer(handle.gpu, 0, data as Uint32Array<ArrayBuffer>);
      return true;
    },
    destroy: () => resize(0),
  };
}
