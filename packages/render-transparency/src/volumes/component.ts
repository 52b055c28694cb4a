import {
  type Component,
  type DataTextures,
  type Field,
  type Group,
  HDR_MAX,
  fail,
  fields,
} from '@pellucid/core/plugin';

/** At 1 all light would go straight on, and a light would show as a point. */
export const MOST_FORWARD = 0.9;
export const SPHERE = 1;

function sliceCounts(): Field<ArrayLike<number>, Group<'across' | 'down'>> {
  const counts = fields.vector(['across', 'down'], [1, 1], { min: 1, max: 4096 });
  return {
    ...counts,
    encode(value) {
      const numbers = Array.from(counts.encode(value) as ArrayLike<number>);
      if (!numbers.every(Number.isInteger))
        fail(`Give whole numbers, not [${numbers.join(', ')}]: how many slices lie across the texture, and down it.`);
      return numbers;
    },
  };
}

export const volumeFields = (texture: DataTextures['field']) => ({
  /** One unit across, and placed by the Transform. */
  shape: fields.choice(['box', 'sphere']),
  /** Over a length d, in world units, e^(−density × d) of the light is left. What thins a volume starts from this. */
  density: fields.number(0.5, { min: 0 }),
  /** What it scatters. Above 1, thin air shows bright shafts. */
  color: fields.color([1, 1, 1], { max: HDR_MAX }),
  /** Unlit, it tends to its colour, whatever the lights. */
  unlit: fields.flag(false),
  /** The share of the way from its boundary to its middle over which it thickens. */
  softness: fields.number(0, { min: 0, max: 1 }),
  /** At a height h over its lowest point, e^(−heightFalloff × h) of its density is left. */
  heightFalloff: fields.number(0, { min: 0 }),
  /** How much of its density is gone in the gaps between wisps. */
  noise: fields.number(0, { min: 0, max: 1 }),
  /** The size of a wisp, in world units. */
  noiseScale: fields.number(1, { min: 1e-6 }),
  /** The wind that carries the wisps, in world units a second. */
  drift: fields.vector(['x', 'y', 'z'], [0, 0, 0]),
  /** Slices of a 3D texture that fills its box. Red times alpha scales the density. */
  texture,
  /** How many slices lie across the texture, and down it. They are read as text is, from −z to +z. */
  slices: sliceCounts(),
  /** Above 0 it is brightest when one looks toward a light, and below 0 when one looks away. */
  forwardScattering: fields.number(0, { min: -MOST_FORWARD, max: MOST_FORWARD }),
  /** The share of the ambient light that it scatters. Less makes shafts stand out. */
  ambient: fields.number(1, { min: 0, max: 1 }),
  /** Light of its own, added to what it scatters. */
  glow: fields.color([0, 0, 0], { max: HDR_MAX }),
});

/** Fog, smoke or murk that has a shape. It needs no Mesh. */
export type VolumeComponent = Component<ReturnType<typeof volumeFields>>;

/** For numbers that a game has written straight into an array. NaN gives the least. */
export const within = (value: number, least: number, most: number): number =>
  value > least ? Math.min(value, most) : least;
