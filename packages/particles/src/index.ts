export { particles } from './particles.ts';

export type { EmitterComponent } from './emitter/component.ts';
export type { ParticleComponents } from './particles.ts';
export type { TrailComponent } from './trail/component.ts';
