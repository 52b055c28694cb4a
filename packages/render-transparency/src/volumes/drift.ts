import { type PluginContext, type Store, grown, readOnly } from '@pellucid/core/plugin';
import { query } from 'bitecs';
import type { VolumeComponent } from './component.ts';

export interface Drifts {
  /** How far the wind has carried a volume's noise along an axis. */
  travelOf(entity: number, axis: number): number;
}

const AXES = ['x', 'y', 'z'] as const;

/** The wind is added up frame by frame, so that the wisps do not jump when it changes. */
export function addDrifts({ engine }: PluginContext, store: Store<VolumeComponent>): Drifts {
  const { drift } = readOnly(store.component);
  const terms = [store.component];
  let travels: Float64Array = new Float64Array(0);

  engine.addSystem('transform', function driftVolumes(world, dt) {
    if (store.count === 0) return;
    for (const entity of query(world, terms)) {
      travels = grown(travels, entity * 3 + 3);
      for (let k = 0; k < 3; k++) {
        const step = drift[AXES[k]][entity] * dt;
        if (Number.isFinite(step)) travels[entity * 3 + k] += step;
      }
    }
  });
  return { travelOf: (entity, axis) => travels[entity * 3 + axis] ?? 0 };
}
