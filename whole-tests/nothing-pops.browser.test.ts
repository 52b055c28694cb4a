// Nothing pops: at an opacity of 0.98 a mesh, its shadow, the light on it and what leans on it look as at 1, and at 0.02
// as without it.
import { expect, it } from 'vitest';
import { runLength, seedsOf } from '../test-kit/length.ts';
import { createDresser, dealFeatures, featuresOn, play } from '../test-kit/random-scenes/dresser.ts';
import { FEATURES } from '../test-kit/random-scenes/features.ts';
import { findJumps } from '../test-kit/random-scenes/jumps.ts';
import { createModel, describeFailure } from '../test-kit/random-scenes/model.ts';
import { createRig, pictureOptionsOf, techniquesOf } from '../test-kit/random-scenes/rig.ts';
import { createRandom } from '../test-kit/random.ts';
import { countDifferences } from '../test-kit/stage.ts';

const HANDS = 4;
const SCENES = runLength(4, 12);
/** 2% for each of a mesh's two sides, or for the mesh and its shadow, and a little for rounding. */
const UNSEEN = 12 / 255;
/** In world units, where the fading mesh stands. */
const QUARTER_PIXEL = 0.022;
/** These order whole meshes, triangles or nothing, so they promise nothing where blended meshes cross. */
const SORTING = ['sorted', 'triangles', 'weighted'];

/** A Fade takes all that is under its entity with it, and a Transparency only its own mesh. */
const GONE = { Fade: { Hidden: {} }, Transparency: { Mesh: { visible: false } } };

/** Returns the mesh that is to fade. */
function arrange(model, random, technique, way, dealt) {
  const dresser = createDresser(model, random);
  const names = dealt.filter((name) => !FEATURES[name].pops && !FEATURES[name].notUnder?.includes(technique));
  const [forMeshes, forCameras, forWorld] = ['mesh', 'camera', 'world'].map((kind) => featuresOn(names, kind));
  const some = (list, count) => Array.from({ length: list.length && count }, () => random.pick(list));
  const placeAt = (z) => ({
    position: [...random.vector(0.6).slice(1), z],
    rotation: [...random.vector(0.35), 1].map((part, _, all) => part / Math.hypot(...all)),
  });

  const camera = { Transform: { position: [0, 0.5, 8] }, Camera: { fov: 30, order: -1 } };
  dresser.spawnWith(camera, some(forCameras, random.integer(2)));
  model.spawn({ Light: { type: 'ambient', intensity: 0.4 } });
  for (const name of new Set(['sun', ...some(forWorld, 1)])) dresser.spawnWith({}, [name]);
  const room = { Mesh: { geometry: dresser.asset('sheet'), color: [0.8, 0.8, 0.7] } };
  model.spawn({ ...room, Transform: { position: [0, -1.4, 0], rotation: [-0.7071, 0, 0, 0.7071], scale: 6 } });

  // What is all blended keeps its order as it fades, right or wrong. A mesh that was opaque has to be ordered.
  const isSmoke = way === 'Fade' && random.chance(0.3);
  const mayCross = isSmoke || !SORTING.includes(technique);
  // A Fade hides an opaque mesh's insides under any technique, but keeps only `sorted`'s order among blended ones.
  const mayBeLayered = mayCross || (technique === 'sorted' && way === 'Fade');
  const suits = ({ layered, fadeOnly, solid }) =>
    (mayBeLayered || !layered) && (way === 'Fade' || !fadeOnly) && !(isSmoke && solid);
  const own = some(
    forMeshes.filter((name) => suits(FEATURES[name])),
    1 + random.integer(3),
  );
  const subject = dresser.spawnMesh(placeAt(0), isSmoke ? ['blend', ...own] : own);

  const lanes = mayCross ? [-0.5, 0.5] : [-3, 3];
  const spawnPuff = () => dresser.spawnMesh({ position: [0.3, 0, mayCross ? 0.3 : 1.8] }, ['sheet', 'soft edges']);
  const neighbours = [
    () => dresser.spawnMesh(placeAt(lanes[0]), some(forMeshes, 2)),
    () => dresser.spawnMesh(placeAt(lanes[1]), ['blend', ...some(forMeshes, 2)]),
    ...(dealt.includes('soft edges') ? [spawnPuff] : []),
  ];
  // `weighted` averages whatever overlaps, however far apart: any blended mesh with one that has a Transparency, and
  // two with each other unless a Fade stands between them.
  const isAveraged = technique === 'weighted' && !isSmoke;
  for (const spawn of isAveraged ? some(neighbours, way === 'Fade' ? 1 : 0) : neighbours) spawn();
  return subject;
}

/**
 * An edge may move within a pixel only under MSAA, where some techniques draw it hard; or if it is a shadow's, since the
 * solid and the tinted shadows are filtered apart.
 */
function countJumps(model, subject, drawFirst, drawSecond, { antialias, linearBlending: isLinear }) {
  const find = (edgesMayMove) => findJumps(drawFirst(), drawSecond(), UNSEEN, { isLinear, edgesMayMove }).map(String);

  /** Blended surfaces within a sixteenth of a pixel count as coincident, so a jump must outlast a greater step than that. */
  function count(edgesMayMove) {
    const jumps = find(edgesMayMove);
    if (jumps.length === 0) return 0;
    const [x, y, z] = subject.components.Transform.position;
    model.set(subject, { Transform: { position: [x, y, z + QUARTER_PIXEL] } });
    const lasting = find(edgesMayMove).filter((pixel) => jumps.includes(pixel));
    model.set(subject, { Transform: { position: [x, y, z] } });
    return lasting.length;
  }

  if (count(antialias) === 0) return 0;
  const sun = model.entities.find(({ components }) => components.ShadowMap);
  model.set(sun, { ShadowMap: { strength: 0 } });
  const unshadowed = count(antialias);
  model.set(sun, { ShadowMap: { strength: 1 } });
  return unshadowed || count(true);
}

it.each(seedsOf(4, 8))('nothing pops as a mesh fades in or out: seed %i', (seed) => {
  const options = pictureOptionsOf(seed);
  const { engine, draw } = createRig(options);
  const model = createModel(engine);
  let shown = 0;

  for (let scene = 0; scene < SCENES; scene++) {
    const technique = (engine.transparency.technique = techniquesOf(seed)[(scene >> 1) % 2]);
    const way = scene % 2 ? 'Transparency' : 'Fade';
    const subject = arrange(model, createRandom(seed * 100 + scene), technique, way, dealFeatures(seed, HANDS));
    const own = subject.components[way] ? { opacity: 1 } : null;
    const { visible = true } = subject.components.Mesh;
    const drawWith = (changes) => (model.set(subject, { Hidden: null, Mesh: { visible }, ...changes }), draw());
    const drawAt = (opacity) => drawWith({ [way]: { opacity } });
    const [drawWhole, drawWithout] = [() => drawWith({ [way]: own }), () => drawWith(GONE[way])];
    const jumps = (first, second) => countJumps(model, subject, first, second, options);
    play(model);
    shown += findJumps(drawWhole(), drawWithout(), UNSEEN).length;

    const faults = Object.entries({
      '0.98 against 1': () => jumps(drawWhole, () => drawAt(0.98)),
      '0.9999998 against 1': () => countDifferences(drawAt(1), drawAt(0.9999998)),
      '0.02 against none': () => jumps(drawWithout, () => drawAt(0.02)),
    });
    const [what, count] = faults.find(([, countPixels]) => countPixels() > 0) ?? [];
    if (what) {
      const story = `seed ${seed}, scene ${scene}, ${JSON.stringify(options)}: ${way} of #${subject.live} under ${technique}`;
      expect
        .soft(count(), `pixels that pop, ${what}, ${story}\n${describeFailure([model], () => count() > 0)}\n`)
        .toBe(0);
    }
    while (model.entities.length > 0) model.despawn(model.entities[0]);
  }
  expect(shown, 'the pixels that the fading meshes change').toBeGreaterThan(20 * SCENES);
});
