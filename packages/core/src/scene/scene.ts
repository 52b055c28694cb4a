import { readOnly } from '../ecs/columns.ts';
import type { Entities } from '../ecs/entities.ts';
import { MAX_ENTITY, type Store } from '../ecs/store.ts';
import type { Shape } from '../geometry/geometries.ts';
import type { Device } from '../gpu/device.ts';
import { type Table, createTable } from '../gpu/table.ts';
import type { Feature } from '../shader/feature.ts';
import type { Recipe } from '../shader/recipe.ts';
import { RECORD_WORDS } from '../shader/record.ts';
import { BLOCK_SIZE } from '../support/arrays.ts';
import type { Warn } from '../support/errors.ts';
import { type RangeSystem, createMarks, markRange, takeRuns } from '../support/marks.ts';
import { type Queue, append, copyQueue, createQueue, filterQueue, resetQueue } from '../support/queue.ts';
import { type GpuTreatment, type Treatment, untreated } from '../texture/variants.ts';
import type { Transforms } from '../transform/transforms.ts';
import { createMatrixUpdater } from '../transform/world-matrices.ts';
import { type Blocks, createBlocks } from './blocks.ts';
import { boundMeshes } from './bounds.ts';
import { type Copies, type CopyHost, type CopySource, createCopies } from './copies.ts';
import { type Drawables, OPAQUE_QUEUE, createDrawables, resizeDrawables } from './drawables.ts';
import { type FeatureSwitch, type Features, createFeatures } from './features.ts';
import { type Looks, createLooks } from './looks.ts';
import { applyTexture, styleMeshes } from './mesh-style.ts';
import { type MeshComponent, forgetOnDispose, meshDefinition } from './mesh.ts';
import { type PageRoom, createPageRoom } from './page-room.ts';
import { type Pose, type Poser, type SetPose, boundPose } from './poses.ts';
import type { Resources } from './resources.ts';
import { ANY_RANGE, type StylerOptions, createStyling } from './styling.ts';
import type { View } from './view.ts';

/** The meshes as the renderer sees them. Only what has changed is worked on. */
export interface Scene {
  readonly drawables: Drawables;
  /** Changes whenever any mesh does. */
  readonly revision: number;
  /** The entity whose components tell of an id in a queue: itself, unless it is a copy. */
  ownerOf(drawable: number): number;
  /** A number that is larger for an entity that was spawned later. Those without a Transform come first, by id. */
  spawnRankOf(entity: number): number;
  /** Has `style` called for each block in which `store` or any other styled store has changed. */
  addStyler(store: Store | undefined, style: RangeSystem, options?: StylerOptions): void;
  /** Has an entity styled again, for a reason that no store shows. */
  restyle(entity: number): void;
  /** For a styler that takes an entity out of the opaque queue: binds its texture, if it has one. */
  useTexture<Notes>(entity: number, treatment: Treatment<Notes> | GpuTreatment): Notes | undefined;
  /** Adds a piece to the surface shader. It throws if no shader could hold that. */
  declareFeature(feature: Feature): FeatureSwitch;
  /** Stands for the features of a whole queue, for `Batch.featuresLike`. */
  featuresOf(queue: Queue): number;
  /** Lets entities own many drawables. An owner gets the source's feature with its first copy; a warm-up needs it before. */
  addCopies(source: CopySource): FeatureSwitch;
  /** `FeatureSwitch.reserveSamplers`, for a feature that is known by its bit. */
  reserveSamplers(featureBit: number, count: number): void;
  /** A table for a feature's data, of 1, 2 or 4 texels an entity. */
  createTable(texelsPerEntity: number): Table;
  /** Fills `queue` with those of `source` that have one of these queue bits, in their order. */
  select(queue: Queue, source: Queue, bits: number): void;
  /** Whether any entity has one of these queue bits. */
  hasAny(bits: number): boolean;
  /** The geometry of an entity that is drawn. From the cull stage on it stays for the frame, whatever systems do. */
  shapeOf(entity: number): Shape;
  /** For a plugin whose vertex code moves vertices, and which can tell where to. */
  addPoser(poser: Poser): void;
  /** Where a plugin has put its vertices, before any material moves them; undefined if they are where its geometry has them. */
  poseOf(entity: number): Pose | undefined;
  /** How far its material may move its vertices; undefined if they stay where they are. */
  reachOf(entity: number): number | undefined;
  /** Whether its material reads where the camera is, so that its shape or alpha may differ from camera to camera. */
  readsCamera(entity: number): boolean;
  /** Writes the three rows of its world matrix into `rows`, as it is drawn in `view` if one is given. */
  matrixOf(entity: number, rows: Float64Array, view?: View): Float64Array;
  /** Fills `queue` with an entity and all under it, parents first. */
  listTree(root: number, queue: Queue): void;
  /** A number that changes when any entity under `root` comes, goes or gets another parent. */
  treeRevisionOf(root: number): number;
}

/** Is told what has become of the meshes, beyond what their records show. */
export interface SceneObserver {
  styled: RangeSystem;
  /** For a reason that no component shows. */
  changed(entity: number): void;
  changedAll(): void;
}

export interface OwnScene extends Scene, CopyHost {
  revision: number;
  readonly meshes: Store<MeshComponent>;
  readonly device: Device;
  readonly resources: Resources;
  readonly features: Features;
  readonly pageRoom: PageRoom;
  readonly copies: Copies;
  /** Runs after a block's stylers, once its entities have their own textures. */
  finishStyle?: RangeSystem;
  /** How far a line's width takes its vertices; 0 for any other mesh. */
  strokeReachOf?: (entity: number) => number;
  observer?: SceneObserver;
  readonly styledStores: readonly Store[];
  /** Each gives a column of texture ids. The first is that of `Mesh`, and the rest are maps. */
  readonly textureColumns: (() => ArrayLike<number>)[];
  /** Entities have the ids below this in `drawables`. Copies come after them. */
  entityRoom: number;
  /** Run after the bounds of a block have been worked out, to widen them. */
  readonly boundsAdjusters: RangeSystem[];
  /** Change the matrix that `matrixOf` gives for a view. */
  readonly placers: ((entity: number, rows: Float64Array, view: View) => void)[];
  /** Whether the frame's meshes have been settled, and are being queued or drawn. */
  isHeld: () => boolean;
  readonly blocks: Blocks;
  readonly looks: Looks;
  /** The queues whose meshes are drawn in any order. */
  unsortedQueues: number;
  /** Rises when a mesh in one of these queues is styled again, or turned inside out. */
  styleRevisionOf(queueBits: number): number;
  /** To be called for a range inside one block, once its spheres have been written. */
  settle: RangeSystem;
  inSpawnOrder(): Queue;
  updateMatrices(): void;
  updateMeshes(): void;
}

const CAMERA_NAMES = /cameraPosition|cameraAxes|toCamera|isOrthographic/;
const cameraReaders = new WeakMap<Recipe, boolean>();

export function createScene(
  entities: Entities,
  transforms: Transforms,
  resources: Resources,
  device: Device,
  warn: Warn,
): OwnScene {
  const { geometries, textures, materials } = resources;
  const registries = { geometry: geometries.registry, texture: textures.registry, material: materials.registry };
  const meshes = entities.define(meshDefinition(registries));
  const Mesh = readOnly(meshes.component);
  const shapes = geometries.registry.items;
  const drawables = createDrawables(createTable(device, RECORD_WORDS / 4));
  const [blocks, looks, styling, moved] = [
    createBlocks(drawables),
    createLooks(drawables),
    createStyling(),
    createMarks(),
  ];
  const updateMatrices = createMatrixUpdater(transforms.store, transforms.hierarchy, drawables.records, {
    moved,
    slide(block, position, hasShifted) {
      scene.revision++;
      return blocks.isCentred[block] === 1 && (!hasShifted || blocks.slide(block, position));
    },
  });
  const styleRevisions = new Uint32Array(8);
  const posers: Poser[] = [];
  const poses: (Pose | undefined)[] = [];
  const posed = createQueue();
  const features = createFeatures(drawables, (entity) => isStyling || noteLook(entity));
  const pageRoom = createPageRoom(features, materials.registry.items);
  const copies = createCopies(drawables, features, () => scene);
  const { ownerOf } = copies;
  let [isStyling, isUpdating] = [false, false];
  let textureRevision = 0;
  let orderRevision = 0;

  styling.add(meshes, () => {}, ANY_RANGE);
  for (const name of ['geometry', 'texture', 'material'] as const) {
    forgetOnDispose(registries[name], () => Mesh[name]);
    // An entity may be given a new resource with the same id before the next frame, which no checksum would show.
    registries[name].onDispose.push(restyleAll);
  }
  forgetOnDispose(geometries.registry, () => drawables.geometries);
  forgetOnDispose(materials.registry, () => drawables.materials);

  const recipeOf = (entity: number): Recipe | undefined =>
    materials.registry.items[(scene.isHeld() ? drawables.materials : Mesh.material)[ownerOf(entity)]];

  function restyleAll(): void {
    styling.restyleAll();
    looks.forget();
    scene.observer?.changedAll();
  }

  function noteStyle(queueBits: number): void {
    for (let bit = 0; queueBits >> bit; bit++) styleRevisions[bit] += (queueBits >> bit) & 1;
  }

  /** A feature that comes between stylings changes how a mesh is packed as much as any other. */
  function noteLook(entity: number): void {
    pageRoom.noteEntities(drawables.featureSets[entity]);
    looks.assign(entity, entity + 1);
    noteStyle(drawables.queues[entity]);
    scene.revision++;
  }

  function noteFeatures(entity: number): void {
    const set = features.withBits(drawables.featureSets[entity], drawables.features[entity]);
    if (set === drawables.featureSets[entity]) return;
    drawables.featureSets[entity] = set;
    noteLook(entity);
  }

  /** Puts each entity's bits into its set. Returns the queue bits of them all. */
  function finishFeatures(start: number, end: number): number {
    const { queues, features: bits, featureSets } = drawables;
    let queueBits = 0;
    for (let entity = start, lastBits = 0, lastSet = 0, whole = 0; entity < end; entity++) {
      if (!queues[entity]) continue;
      queueBits |= queues[entity];
      // Its poser gives it its features again.
      if (entity < poses.length && poses[entity]) append(posed, entity);
      if (queues[entity] === OPAQUE_QUEUE && Mesh.texture[entity]) scene.useTexture(entity, untreated);
      if (bits[entity] !== lastBits || featureSets[entity] !== lastSet)
        pageRoom.noteEntities((whole = features.withBits((lastSet = featureSets[entity]), (lastBits = bits[entity]))));
      featureSets[entity] = whole;
    }
    return queueBits;
  }

  function style(start: number, end: number): void {
    drawables.records.touch(start, end);
    styleMeshes(drawables, Mesh, meshes.present, resources, start, end);
    isStyling = true;
    for (const styler of styling.stylers) styler(start, end);
    isStyling = false;
    noteStyle(finishFeatures(start, end));
    scene.finishStyle?.(start, end);
    scene.observer?.styled(start, end);
    looks.assign(start, end);
    markRange(moved, start, end);
  }

  function settle(start: number, end: number): void {
    noteStyle(looks.mirror(start, end));
    blocks.survey(start, end);
    scene.revision++;
  }

  function bound(start: number, end: number): void {
    const broken = boundMeshes(drawables, transforms.store.present, Mesh.geometry, shapes, start, end);
    if (broken)
      warn('broken', `Entity ${broken} is not drawn: its Transform has a NaN, an infinity or a parent cycle.`);
    for (const adjust of scene.boundsAdjusters) adjust(start, end);
    let hasWorldPose = false;
    for (let entity = start; entity < end && entity < poses.length; entity++) {
      if (poses[entity]) boundPose(drawables, entity, poses[entity]!);
      if (poses[entity]?.isInWorld) hasWorldPose = true;
    }
    for (let entity = start; materials.registry.items.length > 1 && entity < end; entity++) {
      if (drawables.queues[entity]) drawables.spheres[entity * 4 + 3] += scene.reachOf(entity) ?? 0;
    }
    settle(start, end);
    // Its sphere may happen to be at its origin, but does not move with that.
    if (hasWorldPose) blocks.isCentred[Math.floor(start / BLOCK_SIZE)] = 0;
  }

  const setPose: SetPose = (entity, pose) => {
    // Filled without holes, or the array would turn into a dictionary.
    while (poses.length < entity) poses.push(undefined);
    poses[entity] = pose;
    scene.observer?.changed(entity);
    markRange(moved, entity, entity + 1);
    append(posed, entity);
  };

  function updateMeshes(): void {
    if (orderRevision !== scene.inSpawnOrder().revision) scene.revision++;
    orderRevision = scene.inSpawnOrder().revision;
    textures.tidy();
    if (textureRevision !== textures.revision) restyleAll();
    textureRevision = textures.revision;
    isUpdating = true;
    styling.update(scene.entityRoom, style);
    for (const pose of posers) pose(setPose);
    while (posed.count > 0) noteFeatures(posed.entities[--posed.count]);
    takeRuns(moved, scene.entityRoom, bound);
    copies.write();
    isUpdating = false;
  }

  /** Ids that copies have had may become those of entities, so all new ones are styled. */
  function fitTransforms(): void {
    const capacity = transforms.store.present.length;
    if (capacity > drawables.queues.length) resizeDrawables(drawables, capacity);
    for (let entity = scene.entityRoom; entity < capacity; entity += BLOCK_SIZE) styling.restyle(entity);
    scene.entityRoom = capacity;
  }

  const scene: OwnScene = {
    drawables,
    meshes,
    device,
    resources,
    features,
    pageRoom,
    copies,
    declareFeature: (feature) => features.declare(feature),
    featuresOf({ entities: list, count }) {
      const { featureSets } = drawables;
      let all = 0;
      for (let i = 0, last = 0; i < count; i++)
        if (featureSets[list[i]] !== last) all = features.union(all, (last = featureSets[list[i]]));
      return all;
    },
    addCopies: (source) => copies.add(source),
    reserveSamplers: features.reserveSamplers,
    noteFeatures,
    boundsAdjusters: [],
    placers: [],
    isHeld: () => false,
    revision: 0,
    entityRoom: 0,
    ownerOf,
    spawnRankOf: (id) =>
      transforms.store.present[id] ? transforms.spawnOrder.ranks[id] : copies.sourceOf(id) ? id : id - MAX_ENTITY,
    addStyler: styling.add,
    restyle(entity) {
      styling.restyle(entity);
      scene.observer?.changed(entity);
    },
    styledStores: styling.stores,
    textureColumns: [() => Mesh.texture],
    blocks,
    looks,
    unsortedQueues: 0,
    styleRevisionOf: (queueBits) => styleRevisions.reduce((sum, own, bit) => sum + ((queueBits >> bit) & 1) * own, 0),
    settle,
    useTexture: (entity, treatment) => applyTexture(drawables, textures, entity, Mesh.texture[entity], treatment),
    createTable: (texelsPerEntity) => createTable(device, texelsPerEntity, () => isUpdating),
    select(queue, source, bits) {
      const all = blocks.queues.reduce((sum, own) => sum | own, 0);
      // Where the scene has one queue only, all that is visible is in it.
      if (all & bits && !(all & (all - 1)) && source.isAllDrawn) copyQueue(queue, source);
      else if (all & bits) filterQueue(queue, source, drawables.queues, bits);
      else resetQueue(queue, 0);
    },
    hasAny: (bits) => blocks.queues.some((own) => own & bits),
    shapeOf: (id) => shapes[(scene.isHeld() ? drawables.geometries : Mesh.geometry)[ownerOf(id)]]!,
    addPoser: (poser) => void posers.push(poser),
    poseOf: (entity) => (entity < poses.length ? poses[entity] : undefined),
    reachOf(entity) {
      const recipe = recipeOf(entity);
      const displaced = scene.strokeReachOf?.(ownerOf(entity)) || (recipe?.vertex ? recipe.reach : undefined);
      const own = copies.sourceOf(entity)?.reachOf(entity);
      return own === undefined ? displaced : own + (displaced ?? 0);
    },
    readsCamera(entity) {
      const recipe = recipeOf(entity);
      if (recipe && !cameraReaders.has(recipe))
        cameraReaders.set(recipe, CAMERA_NAMES.test(recipe.vertex + recipe.fragment));
      return recipe !== undefined && cameraReaders.get(recipe)!;
    },
    matrixOf(entity, rows, view) {
      const source = copies.sourceOf(entity);
      if (source) return (source.place(entity, rows, view), rows);
      for (let i = 0; i < 12; i++) rows[i] = drawables.records.floats[entity * RECORD_WORDS + i];
      for (let i = 0; view && i < scene.placers.length; i++) scene.placers[i](entity, rows, view);
      return rows;
    },
    listTree: transforms.hierarchy.listTree,
    treeRevisionOf: transforms.hierarchy.treeRevisionOf,
    inSpawnOrder: () => copies.listAfter(transforms.spawnOrder.list()),
    updateMatrices() {
      fitTransforms();
      updateMatrices();
    },
    updateMeshes,
  };
  return scene;
}
