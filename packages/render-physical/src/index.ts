export { physical } from './physical.ts';

export type { EnvironmentMap, LoadEnvironmentOptions } from './environment/environment.ts';
export type { EnvironmentSource } from './environment/load.ts';
export type { PhysicalApi, PhysicalComponents } from './physical.ts';
