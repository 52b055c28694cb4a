import type { Memory } from './memory.ts';
import type { Recorder } from './recorder.ts';
import type { SurfaceOf } from './surface.ts';

/** What all of one `Gpu` shares. */
export interface Parts {
  readonly device: GPUDevice;
  readonly memory: Memory;
  readonly recorder: Recorder;
  readonly surfaceOf: SurfaceOf;
  /** Its buffers and textures, which go when it does. */
  readonly owned: Set<GPUBuffer | GPUTexture>;
}

/** Undefined if the GPU has no room. */
export function allocateBuffer({ device, memory, owned }: Parts, size: number, usage: number): GPUBuffer | undefined {
  const buffer =
    size > device.limits.maxBufferSize ? undefined : memory.allocate(size, () => device.createBuffer({ size, usage }));
  if (buffer) owned.add(buffer);
  return buffer;
}

/** Pending commands may still use it. */
export function release({ recorder, owned }: Parts, resource: GPUBuffer | GPUTexture | undefined): void {
  if (resource && owned.delete(resource)) recorder.afterSubmit(() => resource.destroy());
}
