// The loops over all particles. Each is short, so that what it calls is inlined and no fraction is allocated.
import { RECORD_WORDS } from '@pellucid/core/plugin';
import { type Curve, areaAt, colorAt, valueAt } from '../shared/curves.ts';
import { LOOK, type Owner, Word } from '../shared/record.ts';
import { CHANCE, LIFE, LIFETIME, ROLL, SIZE_FACTOR, SPIN_FACTOR, STRIDE, type Swarm, VELOCITY } from './swarm.ts';

/** One swarm, and all that its emitter's components say of how it looks. */
export interface CardJob {
  owner: Owner;
  swarm: Swarm;
  /** The id of its first particle. */
  first: number;
  /** Two views of the records. The words are signed, since a larger number would be allocated. */
  floats: Float32Array;
  words: Int32Array;
  spheres: Float32Array;

  readonly toWorld: Float64Array;
  kind: number;
  scale: number;
  /** How far the geometry reaches from its origin: along y, and at all. */
  height: number;
  radius: number;
  /** The material's. */
  reach: number;
  stretch: number;
  readonly sizes: Curve;
  readonly spins: Curve;
  /** The areas under `spins`. */
  readonly turns: Curve;

  readonly opacities: Curve;
  readonly colors: Int32Array;
  colorSpans: number;
  isColorByChance: boolean;

  grid: number;
  frames: number;
  playsOnce: boolean;
  frameRate: number;
}

/** Spreads one number of chance over the frames, so that a particle's frame tells nothing of its colour. */
const FRAME_SHUFFLE = 4093;

/** Also writes a plain card's stretch and frame. */
export function writePlaces({ owner, swarm, first, floats, spheres, toWorld, kind, grid }: CardJob): void {
  const { particles: p, count } = swarm;
  const { entity } = owner;
  const { 0: xx, 1: xy, 2: xz, 3: x0, 4: yx, 5: yy, 6: yz, 7: y0, 8: zx, 9: zy, 10: zz, 11: z0 } = toWorld;
  for (let i = 0, at = first * RECORD_WORDS, sphere = first * 4; i < count; i++, at += RECORD_WORDS, sphere += 4) {
    const x = p[i * STRIDE];
    const y = p[i * STRIDE + 1];
    const z = p[i * STRIDE + 2];
    floats[at + Word.x] = spheres[sphere] = xx * x + xy * y + xz * z + x0;
    floats[at + Word.y] = spheres[sphere + 1] = yx * x + yy * y + yz * z + y0;
    floats[at + Word.z] = spheres[sphere + 2] = zx * x + zy * y + zz * z + z0;
    floats[at + Word.owner] = entity;
    floats[at + Word.vector] = floats[at + Word.vector + 1] = floats[at + Word.vector + 2] = 0;
    floats[at + Word.frame] = 0;
    floats[at + Word.grid] = grid;
    floats[at + Word.kind] = kind;
  }
}

/** Also writes the roll that an even spin gives. */
export function writeSizes({ swarm, first, floats, spheres, scale, radius, reach, sizes, spins }: CardJob): void {
  const { particles: p, count } = swarm;
  const spin = spins[0];
  for (let i = 0, at = first * RECORD_WORDS, sphere = first * 4; i < count; i++, at += RECORD_WORDS, sphere += 4) {
    const from = i * STRIDE;
    const life = p[from + LIFE];
    const size = valueAt(sizes, life) * p[from + SIZE_FACTOR] * scale;
    floats[at + Word.size] = size;
    floats[at + Word.roll] = p[from + ROLL] + spin * life * p[from + LIFETIME] * p[from + SPIN_FACTOR];
    spheres[sphere + 3] = size * radius + reach;
    if (!(size > 0 && Math.abs(p[from] + p[from + 1] + p[from + 2] + size) < 1e38)) spheres[sphere + 3] = NaN;
  }
}

export function writeRolls({ swarm, first, floats, spins, turns }: CardJob): void {
  const { particles: p, count } = swarm;
  for (let from = 0, at = first * RECORD_WORDS; from < count * STRIDE; from += STRIDE, at += RECORD_WORDS) {
    const turned = areaAt(turns, spins, p[from + LIFE]) * p[from + LIFETIME];
    floats[at + Word.roll] = p[from + ROLL] + turned * p[from + SPIN_FACTOR];
  }
}

export function writeLooks({
  owner,
  swarm,
  first,
  words,
  opacities,
  colors,
  colorSpans,
  isColorByChance,
}: CardJob): void {
  const { particles: p, count } = swarm;
  const { entity, isBlended } = owner;
  const own = entity * RECORD_WORDS + LOOK;
  const flags = words[own] & 0xff000000;
  const front = words[own + 1] & 0xffff;
  const back = words[own + 1] >>> 16;
  const address = words[own + 2];
  const page = words[own + 3];
  const colorBy = isColorByChance ? CHANCE : LIFE;
  for (let i = 0, at = first * RECORD_WORDS + LOOK; i < count; i++, at += RECORD_WORDS) {
    const given = valueAt(opacities, p[i * STRIDE + LIFE]);
    const opacity = given < 1 ? (given > 0 ? given : 0) : 1;
    words[at] = flags | colorAt(colors, (p[i * STRIDE + colorBy] * colorSpans * 256 + 0.5) | 0);
    words[at + 1] = (front * opacity + 0.5) | ((isBlended ? (back * opacity + 0.5) | 0 : back) << 16);
    words[at + 2] = address;
    words[at + 3] = page;
  }
}

export function writeStreaks({ swarm, first, floats, spheres, toWorld: m, stretch, height }: CardJob): void {
  const { particles: p, count } = swarm;
  for (let i = 0, at = first * RECORD_WORDS; i < count; i++, at += RECORD_WORDS) {
    let squaredLength = 0;
    for (let k = 0, row = 0, from = i * STRIDE + VELOCITY; k < 3; k++, row += 4) {
      const part = (m[row] * p[from] + m[row + 1] * p[from + 1] + m[row + 2] * p[from + 2]) * stretch;
      floats[at + Word.vector + k] = part;
      squaredLength += part * part;
    }
    spheres[(first + i) * 4 + 3] += squaredLength < 1e38 ? Math.sqrt(squaredLength) * height : NaN;
  }
}

export function writeFrames({ swarm, first, floats, frames, playsOnce, frameRate }: CardJob): void {
  const { particles: p, count } = swarm;
  for (let i = 0, at = first * RECORD_WORDS; i < count; i++, at += RECORD_WORDS) {
    const from = i * STRIDE;
    const played = p[from + LIFE] * (playsOnce ? frames : p[from + LIFETIME] * frameRate);
    floats[at + Word.frame] = ((playsOnce ? played : played + p[from + CHANCE] * FRAME_SHUFFLE * frames) | 0) % frames;
  }
}
