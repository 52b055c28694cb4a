import type { World } from 'bitecs';
import { checkChoice, fail, reasonOf, show } from '../support/errors.ts';

export const STAGES = ['update', 'transform', 'cull', 'queue', 'sort', 'draw'] as const;

export type Stage = (typeof STAGES)[number];

/** `dt` is the time since the last frame, in seconds. */
export type System = (world: World, dt: number) => void;

export interface Schedule {
  /** The stage that is under way. */
  readonly running: Stage | undefined;
  /** Systems run in the order in which they were added. Returns the function that removes this one. */
  add(stage: Stage, system: System): () => void;
  /** Runs a stage. A system that throws stops no other: its error is appended to `errors`. */
  run(stage: Stage, dt: number, errors: Error[]): void;
  clear(): void;
}

export function createSchedule(world: World): Schedule {
  // Replaced, never changed, so that a system may add or remove others while they run.
  let entries: { stage: Stage; system: System; isRemoved: boolean }[] = [];

  let running: Stage | undefined;

  return {
    get running() {
      return running;
    },
    add(stage, system) {
      checkChoice("A system's stage", stage, STAGES);
      if (typeof system !== 'function') fail(`A system must be a function of (world, dt), not ${show(system)}.`);
      const entry = { stage, system, isRemoved: false };
      entries = [...entries, entry];
      return () => {
        entry.isRemoved = true;
        entries = entries.filter((other) => other !== entry);
      };
    },
    run(stage, dt, errors) {
      const outer = running;
      running = stage;
      for (const entry of entries) {
        if (entry.stage !== stage || entry.isRemoved) continue;
        try {
          entry.system(world, dt);
        } catch (cause) {
          const culprit = entry.system.name ? `The system '${entry.system.name}'` : 'A system';
          errors.push(new Error(`Pellucid: ${culprit} of the ${stage} stage threw: ${reasonOf(cause)}`, { cause }));
        }
      }
      running = outer;
    },
    clear() {
      for (const entry of entries) entry.isRemoved = true;
      entries = [];
    },
  };
}
