import { type Component, type ComponentDefinition, type Field, type Numbers } from '@pellucid/core/plugin';
import { fail, show } from '@pellucid/core/plugin';
import { type World, entityExists } from 'bitecs';
import { toFloats } from '../support/numbers.ts';
import { MAX_TARGETS, type MorphTargets } from './morph-targets.ts';
import type { Skin } from './skin.ts';

export type SkinnedFields = {
  skin: Field<Skin | null, Uint16Array>;
  /** The entity under which its joints are. By default the mesh's parent, or the mesh if it has none. */
  root: Field<number | null, Uint32Array>;
};

/** Joints alone place the mesh. Its own Transform only keeps it in the hierarchy, as for `Fade` and `despawn`. */
export type SkinnedComponent = Component<SkinnedFields>;

export type MorphFields = {
  targets: Field<MorphTargets | null, Uint16Array>;
  /** One for each target; those left out are 0. In the store they are `Morph.weights[target][entity]`. */
  weights: Field<Numbers, Readonly<Record<number, Float32Array>>>;
};

export type MorphComponent = Component<MorphFields>;

export const skinnedDefinition = (world: World, skin: SkinnedFields['skin']): ComponentDefinition<SkinnedFields> => ({
  name: 'Skinned',
  needsTransform: true,
  fields: {
    skin,
    root: {
      type: Uint32Array,
      initial: 0,
      isEntity: true,
      encode(value) {
        if (value === null || value === 0) return 0;
        return entityExists(world, value) ? value : fail(`Give a living entity, not ${show(value)}.`);
      },
    },
  },
});

export const morphDefinition = (targets: MorphFields['targets']): ComponentDefinition<MorphFields> => ({
  name: 'Morph',
  needsTransform: true,
  fields: {
    targets,
    weights: {
      type: Float32Array,
      axes: Array.from({ length: MAX_TARGETS }, (_, target) => String(target)),
      initial: Array.from({ length: MAX_TARGETS }, () => 0),
      encode(value) {
        const given = toFloats('It', value);
        if (given.length > MAX_TARGETS) fail(`Give at most ${MAX_TARGETS} weights, not ${given.length}.`);
        const all = new Float32Array(MAX_TARGETS);
        all.set(given);
        return all;
      },
    },
  },
});
