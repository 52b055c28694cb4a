import { Faces, resetQueue } from '@pellucid/core/plugin';
import { emptyOutline } from '../shape/outline.ts';
import { type Sequence, createSequence } from '../shells/sequence.ts';

/** In the order in which they take turns. */
export const StepKind = { plain: 0, filtering: 1, bending: 2 } as const;
export const KINDS = 3;

/** Which of a mesh's faces a step draws. */
export const Part = { whole: 0, back: 1, front: 2 } as const;

/** Glass that is far apart gets copies of its own, up to this many. */
export const MAX_COPIES = 4;

/** Meshes that are drawn together: blended ones in their order, or glass that does not overlap. */
export interface Step {
  kind: number;
  /** By `Part`, of the members that do not blur and of those that do; and both. */
  readonly smooth: Sequence[];
  readonly rough: Sequence[];
  readonly parts: Sequence[];
  /** Of its measured members, the back faces. */
  readonly walls: Sequence;
  /** Where it draws. */
  readonly outline: Float32Array;
  /** Outlines of what it reads, and one more around them all. */
  readonly reaches: Float32Array;
  reachCount: number;
  /** Of its rough members: all that they read, the widest blur in pixels, and the greatest view depth. */
  readonly roughReach: Float32Array;
  blur: number;
  farthest: number;
  /** Whether a member's surfaces can lie behind one another. */
  overlapsItself: boolean;
}

/** Only the first `count` hold, and some of those are empty. */
export interface Steps {
  readonly list: Step[];
  count: number;
}

const createParts = (): Sequence[] =>
  [undefined, Faces.back, Faces.front].map((faces) => ({ ...createSequence(), faces }));

const createStep = (smooth = createParts(), rough = createParts()): Step => ({
  kind: 0,
  smooth,
  rough,
  parts: [...smooth, ...rough],
  walls: { ...createSequence(), faces: Faces.back },
  roughReach: new Float32Array(4),
  outline: new Float32Array(4),
  reaches: new Float32Array((MAX_COPIES + 1) * 4),
  reachCount: 0,
  blur: 0,
  farthest: 0,
  overlapsItself: false,
});

/** Gives the step of this number, which says its kind, and starts those up to it. */
export function stepAt(steps: Steps, number: number): Step {
  while (steps.count <= number) {
    const step = (steps.list[steps.count] ??= createStep());
    step.kind = steps.count++ % KINDS;
    for (const { queue } of step.parts) resetQueue(queue, 0);
    resetQueue(step.walls.queue, 0);
    emptyOutline(step.roughReach, 0);
    emptyOutline(step.outline, 0);
    emptyOutline(step.reaches, MAX_COPIES);
    step.reachCount = step.blur = 0;
    step.farthest = -Infinity;
    step.overlapsItself = false;
  }
  return steps.list[number];
}

const hasMembers = ({ queue }: Sequence): boolean => queue.count > 0;

export const isEmpty = ({ parts }: Step): boolean => !parts.some(hasMembers);
