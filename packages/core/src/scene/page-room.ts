import { NO_FEATURES } from '../shader/feature-sets.ts';
import { type KeptFeature, MAX_SAMPLERS, layOut } from '../shader/layout.ts';
import type { MeshPass } from '../shader/mesh-pass.ts';
import type { Recipe } from '../shader/recipe.ts';
import type { Features } from './features.ts';

/** The most texture pages that one draw can reach. */
export const MAX_PAGES = 8;

/** What a mesh leaves to any pass, and beside that to a view's shadows. */
const [PASS_SAMPLERS, VIEW_SAMPLERS] = [3, 3];

/** Meshes are packed before their pass is known, so this one stands in: it needs as much as any of ours. */
const ANY_PASS: MeshPass = {
  name: 'any',
  features: [{ reads: ['position', 'depth', 'normal', 'entity'], varyings: ['flat float vOwn'] }],
};

/** Shares out the room in a shader as meshes are packed. Pages get the samplers that features and a material leave. */
export interface PageRoom {
  /** Rises when meshes that are packed must be packed again. */
  readonly revision: number;
  /** Takes note of features that entities or a view have. */
  noteEntities(set: number): void;
  noteView(set: number): void;
  /** How many pages a draw can bind whatever its features are. One number for all keeps shaders few. */
  beside(material: number): number;
  /** How many pages one entity can have. That depends on nothing else, so that nothing else can cost it a map. */
  ofEntity(set: number, material: number): number;
  /** Whether meshes with all these features can share a draw. */
  fits(set: number, material: number, pageCount: number): boolean;
}

export function createPageRoom(features: Features, recipes: readonly (Recipe | undefined)[]): PageRoom {
  let [ofEntities, ofViews] = [NO_FEATURES, NO_FEATURES];
  let [room, revision, knownAt] = [MAX_PAGES, 0, -1];
  let samplerCounts: number[] = [];
  let verdicts = new WeakMap<object, Map<number, boolean>>();

  const pagesLeft = (samplers: number, material: number): number =>
    Math.max(Math.min(samplers - (recipes[material]?.needs.fragmentSamplers.length ?? 0), MAX_PAGES), 1);

  const samplerNames = ({ needs }: KeptFeature): string[] => [...needs.fragmentSamplers, ...needs.fragmentTables];
  const undeclaredIn = (set: number): number =>
    features.membersOf(set).reduce((sum, kept) => sum + Math.max(kept.reserved - samplerNames(kept).length, 0), 0);

  function samplersOf(set: number): number {
    if (knownAt !== features.revision) [samplerCounts, verdicts] = [[], new WeakMap()];
    knownAt = features.revision;
    return (samplerCounts[set] ??= new Set(features.membersOf(set).flatMap(samplerNames)).size + undeclaredIn(set));
  }

  function shrink(): void {
    const left = MAX_SAMPLERS - PASS_SAMPLERS - Math.max(samplersOf(ofViews), VIEW_SAMPLERS) - samplersOf(ofEntities);
    if (left !== room) revision++;
    room = left;
  }

  function test(set: number, material: number, pageCount: number): boolean {
    const members = features.membersOf(features.union(set, ofViews));
    const contents = { features: members, pass: ANY_PASS, recipe: recipes[material] };
    return layOut({ ...contents, pageCount: pageCount + PASS_SAMPLERS + undeclaredIn(set) }).excess === 0;
  }

  return {
    get revision() {
      return revision;
    },
    noteEntities(set) {
      ofEntities = features.union(ofEntities, set);
      shrink();
    },
    noteView(set) {
      if (features.holds(ofViews, set)) return;
      ofViews = features.union(ofViews, set);
      verdicts = new WeakMap();
      revision++;
      shrink();
    },
    beside: (material) => pagesLeft(room, material),
    ofEntity: (set, material) => pagesLeft(MAX_SAMPLERS - PASS_SAMPLERS - VIEW_SAMPLERS - samplersOf(set), material),
    fits(set, material, pageCount) {
      const owner = recipes[material] ?? features;
      const known = verdicts.get(owner) ?? verdicts.set(owner, new Map()).get(owner)!;
      const key = set * 16 + pageCount;
      return known.get(key) ?? known.set(key, test(set, material, pageCount)).get(key)!;
    },
  };
}
