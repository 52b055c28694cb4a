import { WARNINGS, type Warn } from '../support/warnings.ts';
import type { MapUse } from './draft.ts';
import { type Mapping, UNMOVED, isSameMapping } from './samplers.ts';

export interface UvLayout {
  /** What becomes the geometry's `uvs`, and its `secondUvs`. */
  sets: Mapping[];
  /** Those that can be drawn. Their mappings now refer to `sets`. */
  maps: MapUse[];
}

/** These are read at the mesh's own coordinates, so they must all lie alike. */
const followsMesh = ({ slot: [owner] }: MapUse): boolean => owner === 'Mesh' || owner === 'shader';

/**
 * Shares a geometry's two sets of coordinates among the maps, first come first served. Unless the engine can place a
 * mesh's own texture, that one's transform is baked into the first set.
 */
export function layOutUvs(maps: MapUse[], hasSet: (set: number) => boolean, canPlace: boolean, warn: Warn): UvLayout {
  const usable = maps.filter(({ mapping }) => hasSet(mapping.uvSet));
  if (usable.length < maps.length) warn(WARNINGS.missingUvs);
  const own = usable.find(followsMesh)?.mapping;
  const sets: Mapping[] = own ? [canPlace ? { ...own, ...UNMOVED } : own] : [];

  /** Gives the warning in place of a mapping, if there is no room. */
  function place(use: MapUse): Mapping | string {
    const { mapping } = use;
    if (followsMesh(use) && !isSameMapping(mapping, own!)) return WARNINGS.ownMapping;
    if (sets[0] && isSameMapping(mapping, sets[0])) return { uvSet: 0, ...UNMOVED };
    const bare = { ...mapping, ...UNMOVED };
    if (sets.length < 2 && !sets.some((set) => isSameMapping(set, bare))) sets.push(bare);
    const uvSet = sets.findIndex((set) => isSameMapping(set, bare));
    return uvSet < 0 ? WARNINGS.uvSets : { ...mapping, uvSet };
  }

  const placed: MapUse[] = [];
  for (const use of usable) {
    const mapping = place(use);
    if (typeof mapping === 'string') warn(mapping);
    else placed.push({ ...use, mapping });
  }
  return { sets, maps: placed };
}
