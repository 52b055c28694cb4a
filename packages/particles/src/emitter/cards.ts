import { Facing, RECORD_WORDS, type Scene, type TakeCopies } from '@pellucid/core/plugin';
import { SPANS, areaAt, colorAt, createCurve, integrate, readCurve, tintKeys, valueAt } from '../shared/curves.ts';
import { GRID_ROW, Kind, LOOK, type Owner, Word } from '../shared/record.ts';
import { type EmitterComponent, Playback, Space } from './component.ts';
import { CHANCE, LIFE, LIFETIME, ROLL, SIZE_FACTOR, SPIN_FACTOR, STRIDE, type Swarm, VELOCITY } from './swarm.ts';

const [sizes, opacities, spins, turns, colorKeys] = [0, 0, 0, 0, 0].map(createCurve);
const colors = new Int32Array(SPANS);
const rows = new Float64Array(12);
const IDENTITY = new Float64Array([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]);

/** Spreads one number of chance over the frames, so that a particle's frame tells nothing of its colour. */
const FRAME_SHUFFLE = 4093;

/** Each of these writes a part of the records of a swarm, whose ids start at `first`. */
type Writer = (scene: Scene, Emitter: EmitterComponent, owner: Owner, swarm: Swarm, first: number) => void;

// With the next, the hottest loop of the package, which is why it holds everything in locals.
const writePlaces: Writer = (scene, Emitter, { entity }, { particles: p, count }, first) => {
  const { records, spheres, facing } = scene.drawables;
  const { floats } = records;
  const { box } = scene.shapeOf(entity);
  const height = Math.abs(box.centreY) + box.halfY;
  const radius = Math.hypot(Math.abs(box.centreX) + box.halfX, height, Math.abs(box.centreZ) + box.halfZ);
  const reach = scene.reachOf(entity) ?? 0;
  const stretch = Emitter.stretch[entity];
  const kind = facing[entity] === Facing.fixed ? Kind.turnedWithOwner : Kind.billboard;
  let squares = 0;
  scene.matrixOf(entity, rows);
  for (let i = 0; i < 12; i++) if (i % 4 < 3) squares += rows[i] ** 2;
  const scale = Math.sqrt(squares / 3);
  const isLocal = Emitter.space[entity] === Space.local;
  const m = isLocal ? rows : IDENTITY;
  readCurve(sizes, Emitter.size, entity);
  integrate(turns, readCurve(spins, Emitter.spin, entity));

  for (let i = 0; i < count; i++) {
    const from = i * STRIDE;
    const at = (first + i) * RECORD_WORDS;
    const life = p[from + LIFE];
    const size = valueAt(sizes, life) * p[from + SIZE_FACTOR] * scale;
    let x = p[from];
    let y = p[from + 1];
    let z = p[from + 2];
    if (isLocal) {
      x = m[0] * p[from] + m[1] * p[from + 1] + m[2] * p[from + 2] + m[3];
      y = m[4] * p[from] + m[5] * p[from + 1] + m[6] * p[from + 2] + m[7];
      z = m[8] * p[from] + m[9] * p[from + 1] + m[10] * p[from + 2] + m[11];
    }
    let squaredLength = 0;
    for (let k = 0, row = 0, v = from + VELOCITY; k < 3; k++, row += 4) {
      const part = stretch > 0 ? (m[row] * p[v] + m[row + 1] * p[v + 1] + m[row + 2] * p[v + 2]) * stretch : 0;
      floats[at + Word.vector + k] = part;
      squaredLength += part * part;
    }
    floats[at + Word.owner] = entity;
    floats[at + Word.size] = size;
    floats[at + Word.roll] = p[from + ROLL] + areaAt(turns, spins, life) * p[from + LIFETIME] * p[from + SPIN_FACTOR];
    floats[at + Word.kind] = kind;
    const sphere = (first + i) * 4;
    floats[at + Word.x] = spheres[sphere] = x;
    floats[at + Word.y] = spheres[sphere + 1] = y;
    floats[at + Word.z] = spheres[sphere + 2] = z;
    const isDrawn = size > 0 && Math.abs(x + y + z + size + squaredLength) < 1e38;
    spheres[sphere + 3] = isDrawn ? size * radius + Math.sqrt(squaredLength) * height + reach : NaN;
  }
};

const writeLooks: Writer = ({ drawables }, Emitter, { entity, isBlended }, { particles: p, count }, first) => {
  const { floats } = drawables.records;
  // Signed, since a larger number would be allocated.
  const words = new Int32Array(floats.buffer);
  const own = entity * RECORD_WORDS + LOOK;
  const flags = words[own] & 0xff000000;
  const front = words[own + 1] & 0xffff;
  const back = words[own + 1] >>> 16;
  const address = words[own + 2];
  const page = words[own + 3];
  const isByChance = Emitter.colorBy[entity] !== 0;
  const colorSteps = readCurve(colorKeys, Emitter.color, entity)[SPANS] * 256;
  tintKeys(colors, colorKeys, words[own]);
  readCurve(opacities, Emitter.opacity, entity);
  const columns = Math.min(Emitter.flipbook.columns[entity] | 0, GRID_ROW - 1) || 1;
  const gridRows = Emitter.flipbook.rows[entity] | 0 || 1;
  const frames = Math.min(Emitter.frameCount[entity] || Infinity, columns * gridRows) | 0;
  const playback = Emitter.playback[entity];
  const frameRate = playback === Playback.loop ? Emitter.frameRate[entity] : 0;

  for (let i = 0; i < count; i++) {
    const from = i * STRIDE;
    const at = (first + i) * RECORD_WORDS;
    const life = p[from + LIFE];
    const opacity = Math.min(Math.max(valueAt(opacities, life), 0), 1);
    let frame = 0;
    if (frames > 1 && playback === Playback.life) frame = (life * frames) | 0;
    else if (frames > 1)
      frame = ((p[from + CHANCE] * FRAME_SHUFFLE * frames + life * p[from + LIFETIME] * frameRate) | 0) % frames;
    floats[at + Word.frame] = frame;
    floats[at + Word.grid] = columns + gridRows * GRID_ROW;
    words[at + LOOK] = flags | colorAt(colors, (p[from + (isByChance ? CHANCE : LIFE)] * colorSteps + 0.5) | 0);
    words[at + LOOK + 1] = (front * opacity + 0.5) | ((isBlended ? back * opacity + 0.5 : back) << 16);
    words[at + LOOK + 2] = address;
    words[at + LOOK + 3] = page;
  }
};

/** Returns false if there are no ids left for it. */
export function writeCards(
  scene: Scene,
  take: TakeCopies,
  Emitter: EmitterComponent,
  owner: Owner,
  swarm: Swarm,
): boolean {
  const first = take(owner.entity, swarm.count, scene.drawables.facing[owner.entity] || Facing.custom);
  if (!first) return false;
  writePlaces(scene, Emitter, owner, swarm, first);
  writeLooks(scene, Emitter, owner, swarm, first);
  return true;
}
