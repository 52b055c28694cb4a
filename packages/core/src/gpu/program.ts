import type { DrawState } from './draw-state.ts';
import type { Uniforms } from './uniforms.ts';

/** GLSL ES 3.00. */
export interface ProgramSource {
  /** What to call the program in an error. */
  name: string;
  vertex: string;
  fragment: string;
  /** Code that the game wrote, by the source number of its `#line` directive, to quote in an error. */
  quotable?: Record<number, { name: string; code: string }>;
}

/** Every attribute of every shader, by its location. */
export const ATTRIBUTES = [
  'reference',
  'poolAddress',
  'ownPosition',
  'ownUv',
  'ownNormal',
  'ownColor',
  'record0',
  'record1',
  'record2',
  'record3',
];

/** Where an attribute lies. Offset and stride are in bytes. */
export interface Attribute {
  /** The handle of a buffer. */
  buffer: object | undefined;
  size: number;
  offset: number;
  stride: number;
  type: 'float' | 'uint32' | 'int16' | 'uint8';
  normalized: boolean;
  /** 1 if it moves on with each instance, and 0 with each vertex. */
  divisor: number;
}

export interface DrawCall {
  state: DrawState;
  cull: 'back' | 'front' | 'none';
  /** Whether front faces wind clockwise, as they do in a mirror. */
  clockwise: boolean;
  /** By name. A program is always given its own in the same layout. */
  attributes: Record<string, Attribute>;
  /** The handle of a buffer of 32-bit indices. */
  elements: object | null;
  first: number;
  count: number;
  instances: number;
  /** Searched in order for each uniform. */
  uniforms: (Uniforms | undefined)[];
  /** Within a series, nothing in `uniforms` changes for a program but its pages. */
  series?: number | undefined;
}

export interface Program {
  /** Whether each uniform that it reads has a value in one of these. */
  isFedBy(sources: (Uniforms | undefined)[]): boolean;
  draw(call: DrawCall): void;
  destroy(): void;
}

export interface PendingProgram {
  /** Whether `finish` would not have to wait. It needs `Gpu.compilesInParallel`. */
  isCompiled(): boolean;
  /** If the program does not compile, this throws and leaves nothing behind. */
  finish(): Program;
}
