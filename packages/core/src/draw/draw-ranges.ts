import type { Geometries } from '../geometry/geometries.ts';
import { MAX_PAGES } from '../scene/page-room.ts';
import type { OwnScene } from '../scene/scene.ts';
import { TEXTURED } from '../shader/feature.ts';
import { Addressing } from '../shader/vertex.ts';
import { MIN_STREAK, MIN_STREAK_INDICES } from './merger.ts';
import type { DrawRange } from './programs.ts';
import { samplersFor } from './submitter.ts';

export type MeshRange = Omit<DrawRange, 'pass'>;
type Bounds = Pick<DrawRange, 'least' | 'most'>;

/** One shader serves all these sets of features. Where none can, they are dealt into as few as fit. */
function boundsOf({ features, pageRoom }: OwnScene, sets: Set<number>, material: number, pageCount: number): Bounds[] {
  const all: Bounds[] = [];
  for (const set of sets) {
    const bounds = all.find(({ most }) => pageRoom.fits(features.union(most, set), material, pageCount));
    if (!bounds) all.push({ least: set, most: set });
    else {
      bounds.least = features.without(bounds.least, features.without(bounds.least, set));
      bounds.most = features.union(bounds.most, set);
    }
  }
  return all;
}

/** The draws that any choice of these meshes can be packed into, in any order. `areListed` if triangle by triangle. */
export function rangesOf(
  scene: OwnScene,
  { vertexBits }: Geometries,
  meshes: Uint32Array,
  areListed: boolean,
): MeshRange[] {
  const { queues, featureSets, pages, mapPages, materials, geometries } = scene.drawables;
  const drawn = meshes.filter((entity) => queues[entity]);
  const copies: number[] = [];
  /** By material × 4 + addressing. Each has page 0, which is none. */
  const pagesOf = new Map<number, Set<number>>();
  const sets = new Set<number>();

  function add(entity: number, addressing: number): void {
    const key = materials[entity] * 4 + addressing;
    const own = pagesOf.get(key) ?? pagesOf.set(key, new Set([0])).get(key)!;
    own.add(pages[entity]);
    for (let slot = 0; mapPages?.[entity * MAX_PAGES + slot] && slot < MAX_PAGES; slot++)
      own.add(mapPages[entity * MAX_PAGES + slot]);
  }

  for (const entity of drawn) copies[geometries[entity]] = (copies[geometries[entity]] ?? 0) + 1;
  for (const entity of drawn) {
    const { layout, indices } = scene.shapeOf(entity);
    const canMerge = layout && entity < 2 ** (31 - vertexBits);
    const canStreak = indices.length >= MIN_STREAK_INDICES && copies[geometries[entity]] >= MIN_STREAK;
    add(entity, areListed ? Addressing.listed : canMerge ? Addressing.merged : Addressing.instanced);
    if (canStreak && !areListed) add(entity, Addressing.instanced);
    sets.add(featureSets[entity]);
  }
  const isTextured = (set: number): boolean => (scene.features.bitsOf(set) & TEXTURED) !== 0;
  return [...pagesOf].flatMap(([key, { size }]) => {
    const material = key >> 2;
    const pageCount = samplersFor(size - 1, scene.pageRoom.beside(material));
    return boundsOf(scene, sets, material, pageCount).map((bounds) => ({
      ...bounds,
      material,
      addressing: key & 3,
      pageCount: isTextured(bounds.most) ? pageCount : 0,
    }));
  });
}
