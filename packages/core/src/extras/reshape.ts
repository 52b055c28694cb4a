import { readOnly } from '../ecs/columns.ts';
import type { Internals } from '../frame/internals.ts';
import { type ChangingBuffers, createChangingBuffers, numbersUpTo } from '../geometry/changing-buffers.ts';
import { type Geometry, type Shape, boxOf, isSmall } from '../geometry/geometries.ts';
import { VERTEX_WORDS } from '../geometry/geometry-data.ts';
import { grown } from '../support/arrays.ts';
import { fail, show } from '../support/errors.ts';

/** Each array starts where its buffer does. */
export type ShapeContent = Pick<Shape, 'vertices' | 'indices' | 'tangents' | 'secondUvs' | 'features' | 'isStroke'>;

/** By the scene: notes the id of a geometry that has changed. */
const notifiers = new WeakMap<object, (id: number) => void>();

/** However many geometries have changed, their entities are found in one look through the meshes. */
function createNotifier({ scene, resources: { geometries } }: Internals): (id: number) => void {
  let isChanged: Uint8Array = new Uint8Array(0);
  let hasChanges = false;
  geometries.announceUpdates = () => {
    if (!hasChanges) return;
    const ids = readOnly(scene.meshes.component).geometry;
    for (let entity = 0; entity < ids.length; entity++) {
      if (ids[entity] < isChanged.length && isChanged[ids[entity]]) scene.restyle(entity);
    }
    isChanged.fill(0);
    hasChanges = false;
  };
  return (id) => {
    (isChanged = grown(isChanged, id + 1))[id] = 1;
    hasChanges = true;
  };
}

/** The shape that a geometry has now. It throws if that cannot be replaced. */
export function replaceableShape({ scene, resources }: Internals, geometry: Geometry, caller: string): Shape {
  const { registry } = resources.geometries;
  const id = registry.idOf(geometry) ?? fail(`${caller} takes a result of createGeometry(), not ${show(geometry)}.`);
  if (scene.isHeld())
    fail(`${caller} was called while the frame is being drawn. Call it from the update or the transform stage.`);
  return registry.items[id]!;
}

/** Gives a geometry a new shape, made of arrays that stay the caller's. */
export function reshape(internals: Internals, geometry: Geometry, content: ShapeContent): void {
  const {
    device,
    scene,
    resources: { geometries },
  } = internals;
  const { vertices, indices } = content;
  const old = geometries.registry.items[geometry.id]!;
  const vertexCount = vertices.length / VERTEX_WORDS;
  if (!old.isChanging) old.parts.release();
  const parts = old.isChanging ? (old.parts as ChangingBuffers) : createChangingBuffers(device);
  parts.set(vertices, indices);
  // Looking for pairs and for unused vertices would cost more than a frame gains from it.
  const layout = isSmall(vertexCount, indices.length)
    ? { vertices: numbersUpTo(vertexCount), indices, pairs: undefined }
    : undefined;
  const shape: Shape = {
    ...old,
    ...content,
    vertexCount,
    box: boxOf(vertices),
    isChanging: true,
    layout,
    address: -1,
    parts,
  };
  geometries.evict(old);
  geometries.admit((geometries.registry.items[geometry.id] = shape));
  Object.assign(geometry, { vertexCount, triangleCount: indices.length / 3 });
  if (!notifiers.has(scene)) notifiers.set(scene, createNotifier(internals));
  notifiers.get(scene)!(geometry.id);
}
