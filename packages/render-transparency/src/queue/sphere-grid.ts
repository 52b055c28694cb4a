import { type Queue, append, grown } from '@pellucid/core/plugin';

/**
 * Finds the spheres around a point in a time that does not grow with their number. Each size of sphere has a grid whose
 * cells are at least as wide, so a point need look in only eight cells of each. All cells share one hash table.
 */
export interface SphereGrid {
  /** Enters the spheres of the entities at these places, with their radii times `scale`. */
  fill(spheres: Float32Array, entities: Uint32Array, places: Queue, scale: number): void;
  /** Lists the places of those that hold the middle of an entity's sphere. One may be listed twice. */
  findAround(found: Queue, spheres: Float32Array, entity: number): void;
}

export function createSphereGrid(): SphereGrid {
  /** For each grid in use: how many of its cells go into a world unit. */
  const densities: number[] = [];
  /** By bucket, and by member: the next member, counted from 1. */
  let heads: Uint32Array = new Uint32Array(0);
  let links: Uint32Array = new Uint32Array(0);
  /** By member. */
  let members: Float32Array = new Float32Array(0);
  let memberPlaces: Uint32Array = new Uint32Array(0);
  let shift = 0;

  /** Cells that are neighbours along x are so in memory, which halves the misses of the cache. */
  function bucketOf(grid: number, x: number, y: number, z: number): number {
    const row = Math.imul(Math.imul(y, 0x297a2d39) + Math.imul(z, 0x1b873593) + grid, 0x9e3779b1) >>> shift;
    return (row + x) & (-1 >>> shift);
  }

  function gridFor(radius: number): number {
    for (let grid = 0; grid < densities.length; grid++) {
      const share = radius * 2 * densities[grid];
      if (share <= 1 && share > 0.25) return grid;
    }
    return densities.push(0.5 / (radius * 2)) - 1;
  }

  return {
    fill(spheres, entities, places, scale) {
      shift = Math.clz32(places.count * 2 + 1);
      heads = grown(heads, 2 ** (32 - shift)).fill(0, 0, 2 ** (32 - shift));
      links = grown(links, places.count);
      members = grown(members, places.count * 4);
      memberPlaces = places.entities;
      densities.length = 0;
      for (let i = 0; i < places.count; i++) {
        const at = entities[memberPlaces[i]] * 4;
        const radius = spheres[at + 3] * scale;
        if (!(radius > 0 && radius < Infinity)) continue;
        for (let k = 0; k < 3; k++) members[i * 4 + k] = spheres[at + k];
        members[i * 4 + 3] = radius;
        const grid = gridFor(radius);
        const density = densities[grid];
        const x = Math.floor(spheres[at] * density);
        const y = Math.floor(spheres[at + 1] * density);
        const bucket = bucketOf(grid, x, y, Math.floor(spheres[at + 2] * density));
        links[i] = heads[bucket];
        heads[bucket] = i + 1;
      }
    },
    findAround(found, spheres, entity) {
      const x = spheres[entity * 4];
      const y = spheres[entity * 4 + 1];
      const z = spheres[entity * 4 + 2];
      found.count = 0;
      for (let grid = 0; grid < densities.length; grid++) {
        const left = Math.floor(x * densities[grid] - 0.5);
        const bottom = Math.floor(y * densities[grid] - 0.5);
        const back = Math.floor(z * densities[grid] - 0.5);
        for (let cell = 0; cell < 8; cell++) {
          const bucket = bucketOf(grid, left + (cell & 1), bottom + ((cell >> 1) & 1), back + (cell >> 2));
          for (let next = heads[bucket]; next > 0; next = links[next - 1]) {
            const at = (next - 1) * 4;
            const apart = (members[at] - x) ** 2 + (members[at + 1] - y) ** 2 + (members[at + 2] - z) ** 2;
            if (apart <= members[at + 3] ** 2) append(found, memberPlaces[next - 1]);
          }
        }
      }
    },
  };
}
