// Plain-data scenes with what games have: crowds, water, fades, and places far from the origin.
import { quad, sphere } from '@pellucid/core';
import { createRandom } from './random.ts';
import { SHAPES, glass, randomTangle, stage } from './tangles.ts';

export const LYING = [-Math.SQRT1_2, 0, 0, Math.SQRT1_2];
export const SEA = quad({ width: 2, height: 2, columns: 14, rows: 14 });
export const BALL = sphere({ radius: 0.7, segments: 12 });
const WAVE = [0.2, 3];

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const sized = (size) => [size, size, size];

export const water = (size, more) =>
  glass(SHAPES.pane, [0.1, 0.3, 1], { rotation: LYING, scale: sized(size), ...more });
export const waves = (size, more) => water(size, { geometry: SEA, wave: WAVE, ...more });

/** Small cards, of which `place` says which way they face. */
export const crowd = (random, count, place, size = 0.25) =>
  times(count, () => ({
    geometry: SHAPES.pane,
    color: random.color(),
    opacity: random.between(0.1, 0.5),
    position: random.vector(1.3),
    scale: sized(size),
    ...place(),
  }));

export const smoke = (count, billboard = 'camera') =>
  crowd(createRandom(count), count, () => ({ billboard }), 0.2 * (1000 / count) ** 0.25);

export const leaves = (count) => {
  const random = createRandom(3);
  return crowd(random, count, () => ({ rotation: random.rotation(), opacity: 0.3, doubleSided: true }), 0.3);
};

export const fromAbove = (objects, size) => stage(objects, { position: [1.5, 1.6, 5] }, size);

function addCrowds(random, objects, blends) {
  for (let kinds = random.pick([0, 1, 1, 2]); kinds > 0; kinds--) {
    const facing = random.pick([
      { billboard: 'camera' },
      { billboard: 'upright' },
      { rotation: random.rotation(), doubleSided: true },
    ]);
    const place = () => ({ ...facing, blend: random.pick(blends) });
    objects.splice(random.integer(objects.length + 1), 0, ...crowd(random, random.pick([10, 40, 90]), place));
  }
}

/** Twins are left alone: coincident parts of a fade fight as opaque meshes do. */
function addShells(random, objects) {
  const fades = times(2, () => ({ opacity: random.between(0.3, 0.9) }));
  for (const object of objects) {
    if (objects.some((other) => other !== object && other.position === object.position)) continue;
    if (random.chance(0.3))
      Object.assign(
        object,
        { fade: random.pick(fades) },
        random.chance(0.7) && { opacity: undefined, blend: undefined },
      );
    else if (object.opacity && random.chance(0.15)) object.passes = 'nearest';
  }
}

/** Positions are rounded as the engine stores them. */
function moveBy(scene, offset) {
  const moved = (position = [0, 0, 0]) => position.map((value, k) => Math.fround(value + offset[k]));
  for (const object of scene.objects) object.position = moved(object.position);
  Object.assign(scene.camera, { position: moved(scene.camera.position), target: offset });
  // There a float cannot tell apart what is closer.
  scene.tooClose = 2e-3 + Math.hypot(...offset) * 2e-6;
}

/** A random tangle, with fades, ghosts, crowds of sheets and waves mixed in. One in three is far from the origin. */
export function randomGameScene(seed, { blends = ['alpha'], size } = {}) {
  const random = createRandom(seed + 5000);
  const scene = randomTangle(seed, { blends, size });
  const { objects } = scene;
  if (random.chance(0.6)) addShells(random, objects);
  if (random.chance(0.4))
    objects.push(random.pick([water, waves, waves])(3, { position: [0, random.between(-0.8, 0), 0] }));
  addCrowds(random, objects, blends);
  if (random.chance(0.33)) moveBy(scene, random.vector(3000).map(Math.round));
  return scene;
}
