import { type Component, type ComponentDefinition, type Field, type Group, type Numbers } from '@pellucid/core/plugin';
import { checkInteger, fail, fields } from '@pellucid/core/plugin';
import { colorCurve, curve, extent, range, refuseLooks } from '../shared/fields.ts';
import { GRID_ROW } from '../shared/record.ts';

export const Shape = { point: 0, sphere: 1, box: 2, disc: 3, ring: 4, shell: 5 } as const;
export const Space = { world: 0, local: 1 } as const;
export const Playback = { life: 0, loop: 1, random: 2 } as const;

export const MAX_PARTICLES = 1_000_000;
export const MAX_RATE = 1e7;

const XYZ = ['x', 'y', 'z'] as const;
const COUNT = { min: 0, max: MAX_PARTICLES };

const anyVector = fields.vector(XYZ, [0, 1, 0]);
const direction: typeof anyVector = {
  ...anyVector,
  encode(value) {
    const parts = anyVector.encode(value) as Numbers;
    return parts[0] || parts[1] || parts[2] ? parts : fail('It has no length. For particles at rest, give speed: 0.');
  },
};

const anyShape = fields.choice(['point', 'sphere', 'box', 'disc', 'ring', 'shell']);
const shape: typeof anyShape = {
  ...anyShape,
  encode: (name) =>
    (name as string) === 'cone' ? fail("For a cone, give a 'point' or a 'disc' a spread.") : anyShape.encode(name),
};

const anyAngle = fields.number(0, { min: 0 });
const spread: typeof anyAngle = {
  ...anyAngle,
  encode: (angle) =>
    angle > Math.fround(Math.PI)
      ? fail(`Give radians from 0 to π, not ${angle}. Multiply degrees by π / 180.`)
      : anyAngle.encode(angle),
};

const anyGrid = fields.vector(['columns', 'rows'], [1, 1]);
const flipbook: Field<Numbers, Group<'columns' | 'rows'>> = {
  ...anyGrid,
  encode(value) {
    const parts = anyGrid.encode(value) as Numbers;
    checkInteger('Its number of columns', parts[0], 1, GRID_ROW - 1);
    checkInteger('Its number of rows', parts[1], 1, GRID_ROW - 1);
    return parts;
  },
};

const emitterFields = {
  /** While false, none are born but those of `emit`, and the others live on. */
  emitting: fields.flag(true),
  /** Particles a second. It is 0 by default for an emitter that starts with a `burst` or `perDistance`. */
  rate: fields.number(10, { min: 0, max: MAX_RATE }),
  /** Particles for each world unit that the emitter moves. */
  perDistance: fields.number(0, { min: 0, max: MAX_RATE }),
  /** So many at once, at the start. */
  burst: fields.integer(0, COUNT),
  /** The seconds until the burst comes again; 0 for never. */
  burstInterval: fields.number(0, { min: 0 }),
  /** So many at once, in the next frame, which sets it back to 0. */
  emit: fields.integer(0, COUNT),
  /** The age at which it stops; 0 for never. */
  duration: fields.number(0, { min: 0 }),
  /** The seconds for which it has emitted. Setting it starts afresh, as if it had emitted for so long. */
  age: fields.number(0, { min: 0 }),
  /** Despawns the entity once no emitter or trail on it or under it has anything left to show. */
  despawnWhenDone: fields.flag(false),
  /** While so many are alive, no more are born. */
  limit: fields.integer(10_000, COUNT),
  /** The same seed gives the same particles. With 0, each emitter gets another. */
  seed: fields.integer(0),
  /** In 'local' space particles move with the emitter, and gravity turns with it. */
  space: fields.choice(['world', 'local']),

  /** Where they are born. A disc and a ring lie across the y axis, and a shell is a sphere's surface. */
  shape,
  /** How far the shape reaches from its middle. */
  radius: extent(0.5),
  /** In seconds. */
  lifetime: range(1, { min: 0 }),
  /** In the emitter's own axes. */
  direction,
  /** How far from `direction` they may head, in radians: π is every way. */
  spread,
  speed: range(1),
  /** More speed, away from the middle of the shape. */
  outwardSpeed: range(0),
  /** The share of the emitter's own velocity that they start with, in world space. */
  inheritVelocity: fields.number(0),
  gravity: fields.vector(XYZ, [0, 0, 0]),
  /** Speed falls by a factor of e this many times a second. */
  drag: fields.number(0, { min: 0 }),

  /** Over life. It multiplies `Mesh.color`. */
  color: colorCurve(),
  /** With 'chance', each particle keeps one colour from along `color`. */
  colorBy: fields.choice(['life', 'chance']),
  /** Over life. It multiplies `Transparency.opacity`. */
  opacity: curve([1, 0], { min: 0, max: 1 }),
  /** Over life. */
  size: curve([0.2], { min: 0 }),
  sizeFactor: range(1, { min: 0 }),
  /** At birth, counter-clockwise in radians. */
  roll: range(0),
  /** Over life, in radians a second. */
  spin: curve([0]),
  spinFactor: range(1),
  /** Turns a particle's top along its velocity, and lengthens it by the way that it goes in so many seconds. */
  stretch: fields.number(0, { min: 0 }),

  /** The columns and rows of frames in the texture, which are read as text is. */
  flipbook,
  /** How many of them to use; 0 for all. */
  frameCount: fields.integer(0, { min: 0 }),
  /** 'life' plays once over a life, 'loop' at `frameRate` from any frame, and 'random' keeps any one frame. */
  playback: fields.choice(['life', 'loop', 'random']),
  /** Frames a second, for 'loop'. */
  frameRate: fields.number(24, { min: 0 }),
};

/** Draws the entity's `Mesh` once for each particle, and not where the entity is. */
export type EmitterComponent = Component<typeof emitterFields>;

export const emitterDefinition: ComponentDefinition<typeof emitterFields> = {
  name: 'Emitter',
  needsTransform: true,
  fields: emitterFields,
  prepare(options, entity) {
    refuseLooks(options);
    const isStream = entity || options.rate !== undefined || !(options.burst || options.perDistance);
    return isStream ? options : { ...options, rate: 0 };
  },
};
