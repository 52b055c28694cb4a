import type { Shape } from '../geometry/geometries.ts';
import type { Device } from '../gpu/device.ts';
import type { GpuBuffer } from '../gpu/gpu.ts';
import type { Drawables } from '../scene/drawables.ts';
import { MAX_PAGES } from '../scene/page-room.ts';
import type { OwnScene } from '../scene/scene.ts';
import { RECORD_WORDS } from '../shader/record.ts';
import { type Queue, createQueue } from '../support/queue.ts';

/** In place of one of `Faces`: each entity's own. */
export const OWN_FACES = -1;

/** An instance is its reference, then its record. */
export const INSTANCE_WORDS = 1 + RECORD_WORDS;

/** In place of a merged run's first index: it has only pairs of triangles, and no indices of its own. */
export const PAIRED = -1;

/** One draw call, unless it holds more than one may. */
export interface Run {
  addressing: number;
  state: number;
  material: number;
  /** The set of its meshes' features. */
  featureSet: number;
  /** Of an instanced run. */
  shape: Shape | undefined;
  cull: 'back' | 'front' | 'none';
  clockwise: boolean;
  /** In indices, instances or listed vertices. */
  first: number;
  count: number;
  /** Of a merged run: where its vertices start in `Batch.words`, and how many triangles they stand for. */
  firstWord: number;
  triangles: number;
  /** The ids of the first `pageCount` pages. */
  readonly pages: number[];
  pageCount: number;
  /** How many pages it has samplers for. */
  pageRoom: number;
}

/** Entities, in order, packed into as few draw calls as their states allow. It can be drawn with any pass. */
export interface Batch {
  /** The bits of the shader features that its entities need. Bits may be added before it is drawn. */
  features: number;
  /** May be set to a result of `scene.featuresOf`. It gets those features too if they fit, so that a queue's parts share a shader. */
  featuresLike: number;
  /** @internal The set of all its runs' features. */
  featureSet: number;
  /** @internal Reused from frame to frame; only the first `runCount` hold. */
  readonly runs: Run[];
  /** @internal */
  runCount: number;
  /** @internal */
  vertexBits: number;
  /** @internal The vertices of merged runs. */
  readonly words: GpuBuffer;
  /** @internal */
  readonly indices: GpuBuffer;
  /** @internal The attributes of instances, or of listed vertices. */
  readonly references: GpuBuffer;
  /** @internal The entity of each instance. */
  readonly instanced: Queue;
  /** @internal What it was packed from, so that it is not packed again while that stays the same. */
  readonly source: {
    list: object | undefined;
    revision: number;
    start: number;
    end: number;
    faces: number;
    sceneRevision: number;
    roomRevision: number;
  };
}

export const createBatch = (device: Device): Batch => ({
  features: 0,
  featuresLike: 0,
  featureSet: 0,
  runs: [],
  runCount: 0,
  vertexBits: 0,
  words: device.createBuffer('vertices', 'stream'),
  indices: device.createBuffer('indices', 'stream'),
  references: device.createBuffer('vertices', 'stream'),
  instanced: createQueue(),
  source: { list: undefined, revision: 0, start: 0, end: 0, faces: 0, sceneRevision: 0, roomRevision: 0 },
});

/** A system may have given it a bit since it was styled. */
const featureSetOf = ({ features, drawables }: OwnScene, entity: number): number =>
  (drawables.features[entity] & ~features.bitsOf(drawables.featureSets[entity])) === 0
    ? drawables.featureSets[entity]
    : features.withBits(drawables.featureSets[entity], drawables.features[entity]);

function countMapPages({ mapPages }: Drawables, entity: number): number {
  let count = 0;
  while (mapPages && count < MAX_PAGES && mapPages[entity * MAX_PAGES + count] > 0) count++;
  return count;
}

/** Starts a run for an entity's state, material and features. */
export function startRun(batch: Batch, scene: OwnScene, addressing: number, entity: number, first: number): Run {
  const run = (batch.runs[batch.runCount++] ??= { pages: [] as number[] } as Run);
  run.addressing = addressing;
  run.state = scene.drawables.states[entity];
  run.material = scene.drawables.materials[entity];
  run.featureSet = featureSetOf(scene, entity);
  run.pageRoom = Math.max(scene.pageRoom.beside(run.material), countMapPages(scene.drawables, entity));
  run.shape = undefined;
  run.cull = 'back';
  run.clockwise = false;
  run.first = first;
  run.count = run.firstWord = run.triangles = 0;
  run.pageCount = 0;
  return run;
}

/** Makes sure that a run binds `page`. Returns false if it has no slot left. */
function bindPage(run: Run, page: number): boolean {
  if (page === 0) return true;
  for (let slot = 0; slot < run.pageCount; slot++) if (run.pages[slot] === page) return true;
  if (run.pageCount === run.pageRoom) return false;
  run.pages[run.pageCount++] = page;
  return true;
}

/** The same for the pages of an entity's maps. */
function bindMaps(run: Run, mapPages: Uint16Array, entity: number): boolean {
  for (let at = entity * MAX_PAGES, end = at + MAX_PAGES; at < end && mapPages[at] > 0; at++) {
    if (!bindPage(run, mapPages[at])) return false;
  }
  return true;
}

/** Lets an entity into a run, if it has the run's state and material, and one shader can hold its features and pages too. */
export function admit(run: Run, scene: OwnScene, entity: number): boolean {
  const { drawables } = scene;
  if (run.state !== drawables.states[entity] || run.material !== drawables.materials[entity]) return false;
  const own = featureSetOf(scene, entity);
  const joint = scene.features.union(run.featureSet, own);
  if (own !== run.featureSet && !scene.pageRoom.fits(joint, run.material, run.pageRoom)) return false;
  if (!bindPage(run, drawables.pages[entity]) || (drawables.mapPages && !bindMaps(run, drawables.mapPages, entity)))
    return false;
  run.featureSet = joint;
  return true;
}

/** Fills one of a batch's buffers with the first `count` words. Returns false if the GPU has no room. */
export const writeStart = (buffer: GpuBuffer, words: Uint32Array, count: number): boolean =>
  count === 0 || buffer.write(words.subarray(0, count));
