// What the author of a back end needs: the interface to fill, and the few parts that all back ends share.
export { createEngineOn } from './engine/assemble.ts';
export { failToCompile } from './gpu/compile-error.ts';
export { OutOfMemoryError } from './gpu/images.ts';
export { setterOf } from './gpu/uniforms.ts';

export type { Problem } from './gpu/compile-error.ts';
export type { Attachments, ClearValues, Framebuffers, Target } from './gpu/framebuffers.ts';
export type { Backend, Canvas, Gpu, GpuBuffer } from './gpu/gpu.ts';
export type { Image, ImageFormat, ImageSpec, Images, Sampling } from './gpu/images.ts';
export type { Attribute, DrawCall, PendingProgram, Program, ProgramSource } from './gpu/program.ts';
export type { UniformSlot } from './gpu/uniforms.ts';
