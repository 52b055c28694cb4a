export { physical } from './physical.ts';

export type { PhysicalComponents } from './physical.ts';
