import { type Component, type ComponentDefinition, fields } from '@pellucid/core/plugin';
import { colorCurve, curve, refuseLooks } from '../shared/fields.ts';

const trailFields = {
  /** While false the ribbon grows no longer, and fades. It then goes on after a gap. */
  emitting: fields.flag(true),
  /** How many seconds each part of it lasts. */
  lifetime: fields.number(1, { min: 0 }),
  /** Its seconds so far. Setting it clears the ribbon, as after a teleport. */
  age: fields.number(0, { min: 0 }),
  /** Despawns the entity once no emitter or trail on it or under it has anything left to show. */
  despawnWhenDone: fields.flag(false),
  /** Over life, in world units. */
  width: curve([0.2], { min: 0 }),
  /** Over life. It multiplies `Mesh.color`. */
  color: colorCurve(),
  /** Over life. It multiplies `Transparency.opacity`. */
  opacity: curve([1, 0], { min: 0, max: 1 }),
  /** The least distance between its joints; 0 for half its greatest width, which keeps corners from overlapping. */
  spacing: fields.number(0, { min: 0 }),
  /** The texture stays in place and repeats after so many world units. With 0 it runs once from the head to the tail. */
  tileLength: fields.number(0, { min: 0 }),
};

/** A ribbon along the way that the entity has come, turned toward each camera. */
export type TrailComponent = Component<typeof trailFields>;

export const trailDefinition: ComponentDefinition<typeof trailFields> = {
  name: 'Trail',
  needsTransform: true,
  fields: trailFields,
  prepare(options) {
    refuseLooks(options);
    return options;
  },
};
