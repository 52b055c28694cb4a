import type { Recipe } from '../shader/recipe.ts';

/** The most texture pages that one draw can reach. */
export const MAX_PAGES = 8;

/** Of the 16 samplers that any device gives a fragment shader, a view's shadows may take three, and a pass three. */
const SHARED_SAMPLERS = 10;

/** Shares out samplers. Pages get those that features and a material leave. */
export interface PageRoom {
  reserve(featureBit: number, count: number): void;
  /** A feature may stay in a shader, so `features` are all that have ever been used. Tells whether the room has shrunk. */
  shrinkFor(features: number): boolean;
  /** How many pages a draw with this material can bind. */
  beside(material: number): number;
}

export function createPageRoom(recipes: readonly (Recipe | undefined)[]): PageRoom {
  const counts = new Map<number, number>();
  let room = MAX_PAGES;
  return {
    reserve: (featureBit, count) => void counts.set(featureBit, count),
    shrinkFor(features) {
      let left = SHARED_SAMPLERS;
      counts.forEach((count, bit) => (left -= features & bit ? count : 0));
      if (left >= room) return false;
      room = left;
      return true;
    },
    beside: (material) => Math.max(room - (recipes[material]?.samplerCount ?? 0), 1),
  };
}
