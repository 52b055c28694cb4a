import type { Shape } from '../geometry/geometries.ts';
import type { Gpu, GpuBuffer } from '../gpu/gpu.ts';
import { MAX_MATERIAL_TEXTURES } from '../material/materials.ts';
import { RECORD_WORDS } from '../scene/record.ts';

/** How many texture pages one draw can reach. */
export const MAX_PAGES = 8;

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
  /** Page ids, with −1 in the unused slots. */
  readonly pages: Float32Array;
  pageCount: number;
}

/** Entities, in order, packed into as few draw calls as their states allow. It can be drawn with any pass. */
export interface Batch {
  /** The shader features that its entities need. Bits may be added before it is drawn. */
  features: number;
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
  /** @internal What it was packed from, so that it is not packed again while that stays the same. */
  readonly source: { list: object | undefined; revision: number; start: number; end: number; faces: number };
}

export const createBatch = (gpu: Gpu): Batch => ({
  features: 0,
  runs: [],
  runCount: 0,
  vertexBits: 0,
  words: gpu.createBuffer('vertices', 'stream'),
  indices: gpu.createBuffer('indices', 'stream'),
  references: gpu.createBuffer('vertices', 'stream'),
  source: { list: undefined, revision: 0, start: 0, end: 0, faces: 0 },
});

export function startRun(batch: Batch, addressing: number, state: number, material: number, first: number): Run {
  const run = (batch.runs[batch.runCount++] ??= { pages: new Float32Array(MAX_PAGES) } as Run);
  run.addressing = addressing;
  run.state = state;
  run.material = material;
  run.shape = undefined;
  run.cull = 'back';
  run.clockwise = false;
  run.first = first;
  run.count = run.firstWord = run.triangles = 0;
  run.pages.fill(-1);
  run.pageCount = 0;
  return run;
}

/** Makes sure that a run binds `page`. Returns false if it has no slot left. */
export function bindPage(run: Run, page: number): boolean {
  if (page === 0) return true;
  for (let slot = 0; slot < run.pageCount; slot++) if (run.pages[slot] === page) return true;
  if (run.pageCount === MAX_PAGES - (run.material ? MAX_MATERIAL_TEXTURES : 0)) return false;
  run.pages[run.pageCount++] = page;
  return true;
}

/** The batch's last run, if an entity with this state, material and page can join it. */
export function joinableRun(
  batch: Batch,
  addressing: number,
  state: number,
  material: number,
  page: number,
): Run | undefined {
  if (batch.runCount === 0) return undefined;
  const run = batch.runs[batch.runCount - 1];
  const isAlike = run.addressing === addressing && run.state === state && run.material === material;
  return isAlike && bindPage(run, page) ? run : undefined;
}
