export { createWebGpuEngine } from './create-engine.ts';
export { linkedListTechnique } from '@pellucid/render-transparency/technique';

export type { WebGpuEngineOptions } from './create-engine.ts';
