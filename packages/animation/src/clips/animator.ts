import { type Component, type ComponentDefinition, type Field, fields } from '@pellucid/core/plugin';
import type { Clip } from './clip.ts';

export type AnimatorFields = {
  clip: Field<Clip | null, Uint16Array>;
  /** In seconds from the clip's start. */
  time: Field<number, Float32Array>;
  /** 1 is as authored; a negative speed runs backward. */
  speed: Field<number, Float32Array>;
  loop: Field<boolean, Uint8Array>;
  /** Holds the pose. It is set when a clip that does not loop reaches its end. */
  paused: Field<boolean, Uint8Array>;
};

/** The clip that moves an entity and the joints under it. `engine.play` sets it. */
export type AnimatorComponent = Component<AnimatorFields>;

export const animatorDefinition = (clip: AnimatorFields['clip']): ComponentDefinition<AnimatorFields> => ({
  name: 'Animator',
  needsTransform: true,
  fields: {
    clip,
    time: fields.number(0),
    speed: fields.number(1),
    loop: fields.flag(true),
    paused: fields.flag(false),
  },
});
