import { MAX_ENTITY } from '../ecs/store.ts';
import { COLUMNS, resizeDrawables } from '../scene/drawables.ts';
import { MAX_PAGES } from '../scene/page-room.ts';
import type { OwnScene, Scene } from '../scene/scene.ts';
import type { View } from '../scene/view.ts';
import type { Feature } from '../shader/feature.ts';
import { BLOCK_SIZE, grown, roomFor } from '../support/arrays.ts';
import { fail } from '../support/errors.ts';
import { createQueue } from '../support/queue.ts';
import type { Renderer } from './renderer.ts';

/**
 * Gives the first of `count` new ids, which are styled as `owner` is; or 0 if there are no more. The arrays of
 * `Drawables` may be replaced by it.
 */
export type TakeCopies = (owner: number, count: number, facing: number) => number;

/**
 * Copies are culled, sorted and drawn one by one as meshes are, but are no entities. Their ids follow those of the
 * entities, and hold only until they are written again. A copy's record has its owner's id as a float in word 0, and its
 * origin where a matrix has it. The other eight words of the matrix are the source's to use.
 */
export interface CopySource {
  /** Its hooks have the owner as `entity`, the copy as `drawable`, and the copy's words as the matrix `world`. */
  feature: Feature;
  /** GLSL that runs for copies alone, before any `place` hook. It must set `basis`. */
  unpack: string;
  /** Whether `write` would differ from the last time, though no entity has changed. */
  hasChanged(): boolean;
  /** Takes ids for all the copies, and writes the record and the sphere of each. */
  write(take: TakeCopies): void;
  /** What `Scene.matrixOf` is to give for a copy. */
  place(copy: number, rows: Float64Array, view?: View): void;
  /** How far its vertices may be from where that matrix puts them, if the shader moves them further. */
  reachOf(copy: number): number | undefined;
}

/** An engine can have one source. Returns the bit of its feature, which a styler must give to each owner. */
export function addCopies(context: { scene: Scene; renderer: Renderer }, source: CopySource): number {
  const scene = context.scene as OwnScene;
  const { renderer } = context;
  const { drawables, inSpawnOrder, spawnRankOf, shapeOf, reachOf, readsCamera, matrixOf } = scene;
  if (scene.writeCopies) fail('This engine has a plugin that draws copies already. Use only one, and only once.');
  const listed = createQueue();
  let owners: Uint32Array = new Uint32Array(0);
  /** What the copies were made from, and where their ids end. */
  let [revision, first, end] = [-1, 0, 0];
  let [isListStale, listedFrom] = [true, 0];

  const take: TakeCopies = (owner, count, facing) => {
    const start = end;
    if (start + count > MAX_ENTITY) return 0;
    end += count;
    if (end > drawables.queues.length) resizeDrawables(drawables, roomFor(end * 1.25));
    // The source may have given it a feature since it was styled.
    scene.looks.assign(owner, owner + 1);
    scene.noteStyle(drawables.queues[owner]);
    for (const name of COLUMNS) drawables[name].fill(drawables[name][owner], start, end);
    drawables.facing.fill(facing, start, end);
    drawables.records.touch(start, end);
    (owners = grown(owners, drawables.queues.length)).fill(owner, start, end);
    const maps = (drawables.mapPages &&= grown(drawables.mapPages, drawables.queues.length * MAX_PAGES));
    maps?.fill(0, start * MAX_PAGES, end * MAX_PAGES);
    for (let copy = start; maps?.[owner * MAX_PAGES] && copy < end; copy++)
      maps.copyWithin(copy * MAX_PAGES, owner * MAX_PAGES, (owner + 1) * MAX_PAGES);
    return start;
  };

  scene.writeCopies = () => {
    if (revision === scene.revision && first === scene.entityRoom && !source.hasChanged()) return;
    const [oldFirst, oldEnd] = [first, end];
    renderer.uniforms.firstCopy = first = end = scene.entityRoom;
    source.write(take);
    drawables.spheres.fill(NaN, end * 4, oldEnd * 4);
    drawables.queues.fill(0, end, oldEnd);
    isListStale ||= first !== oldFirst || end !== oldEnd;
    for (let start = first; start < Math.max(end, oldEnd); start += BLOCK_SIZE) scene.settle(start, start + BLOCK_SIZE);
    revision = scene.revision;
  };

  scene.inSpawnOrder = () => {
    const own = inSpawnOrder();
    if (end === first) return own;
    if (!isListStale && listedFrom === own.revision) return listed;
    const entities = (listed.entities = grown(listed.entities, own.count + end - first));
    entities.set(own.entities.subarray(0, own.count));
    for (let copy = first, at = own.count; copy < end; copy++) entities[at++] = copy;
    listed.count = own.count + end - first;
    listed.revision++;
    listedFrom = own.revision;
    isListStale = false;
    return listed;
  };

  const isCopy = (id: number): boolean => id >= scene.entityRoom && id < end;
  const ownerOf = (scene.ownerOf = (id: number): number => (isCopy(id) ? owners[id] : id));
  scene.spawnRankOf = (id) => (isCopy(id) ? id : spawnRankOf(id));
  scene.shapeOf = (id) => shapeOf(ownerOf(id));
  scene.readsCamera = (id) => readsCamera(ownerOf(id));
  scene.reachOf = (id) => {
    const own = isCopy(id) ? source.reachOf(id) : undefined;
    return own === undefined ? reachOf(ownerOf(id)) : own + (reachOf(owners[id]) ?? 0);
  };
  scene.matrixOf = (id, rows, view) => {
    if (!isCopy(id)) return matrixOf(id, rows, view);
    source.place(id, rows, view);
    return rows;
  };

  const { uniforms, vertexHead = '' } = source.feature;
  return renderer.addFeature({
    ...source.feature,
    uniforms: { ...uniforms, firstCopy: MAX_ENTITY + 1 },
    vertexHead: `uniform int firstCopy;\n${vertexHead}`,
    identify: `if (drawable >= firstCopy) { entity = int(world[0].x);\n${source.unpack}\n}`,
  });
}
