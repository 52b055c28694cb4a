import { type Sequence, createSequence } from '../../shells/sequence.ts';
import { NO_CLIP } from '../peel/passes.ts';
import { type Peeling, createPeeling } from '../peel/peeling.ts';
import type { Memory } from './budget.ts';

/** Meshes that are drawn once: in their order, or into linked lists. */
export interface PlainRun {
  readonly sequence: Sequence;
  isListed: boolean;
  isClipped: boolean;
  readonly clipPlanes: Float32Array;
}

/** All that `exact` draws for one queue. It is played again for as long as nothing changes. */
export interface Script {
  /** In the order in which they are drawn. */
  readonly steps: (PlainRun | Peeling)[];
  /** The same steps by kind, with spare ones after them. */
  readonly runs: PlainRun[];
  readonly peelings: Peeling[];
  runCount: number;
  peelingCount: number;
  features: number;
  tangled: number;
  isMoving: boolean;
  readonly memory: Memory;
  /** What it was written for. */
  key: string;
  movingRevision: number;
}

export const createScript = (): Script => ({
  steps: [],
  runs: [],
  peelings: [],
  runCount: 0,
  peelingCount: 0,
  features: 0,
  tangled: 0,
  isMoving: false,
  memory: { borders: new Uint8Array(0) },
  key: '',
  movingRevision: 0,
});

export function clearScript(script: Script): void {
  script.steps.length = script.runCount = script.peelingCount = script.tangled = 0;
  script.isMoving = false;
}

export function addRun(script: Script): PlainRun {
  const run = (script.runs[script.runCount++] ??= {
    sequence: createSequence(),
    isListed: false,
    isClipped: false,
    clipPlanes: NO_CLIP.slice(),
  });
  run.isListed = false;
  script.steps.push(run);
  return run;
}

export function addPeeling(script: Script): Peeling {
  const peeling = (script.peelings[script.peelingCount++] ??= createPeeling());
  script.steps.push(peeling);
  return peeling;
}

export function dropLastPeeling(script: Script): void {
  script.steps.pop();
  script.peelingCount--;
}
