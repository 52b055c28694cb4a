import { type PluginContext, type Queue, type Store, type View, createQueue, readOnly } from '@pellucid/core/plugin';
import { Passes, type TransparencyComponent } from './component.ts';
import type { Effects } from './effects/effects.ts';
import { FADING, OWN_PASSES, TRANSPARENT_QUEUE } from './flags.ts';
import { decalsOf } from './queue/decals.ts';
import { type SortBy, createDepthSort } from './queue/depth-sort.ts';
import { type SegmentRules, type Segments, createSegmenter } from './queue/segments.ts';
import { type Technique, perPixelTechniques } from './techniques/contract.ts';
import type { Settings } from './techniques/settings.ts';
import { sortedTechnique } from './techniques/sorted/sorted.ts';

/** A camera's transparent queue. It is left alone for as long as the scene, the camera and the settings are. */
export interface ViewQueue {
  readonly sorted: Queue;
  segments: Segments;
}

export interface ViewQueues {
  of(view: View): ViewQueue;
  fill(view: View): void;
  sort(view: View): void;
}

interface Entry extends ViewQueue {
  readonly whole: Segments;
  readonly parts: Segments;
  madeFrom: { revision: number; sortBy: SortBy | undefined; technique: Technique | undefined };
  needsSort: boolean;
}

function createEntry(): Entry {
  const sorted = createQueue();
  const whole: Segments = { list: [{ kind: 'shared', queue: sorted }], count: 1 };
  const madeFrom = { revision: -1, sortBy: undefined, technique: undefined };
  return { sorted, whole, parts: { list: [], count: 0 }, segments: whole, madeFrom, needsSort: false };
}

export function createViewQueues(
  context: PluginContext,
  store: Store<TransparencyComponent>,
  settings: Settings,
  { fadeRootOf, isSeeThrough }: Pick<Effects, 'fadeRootOf' | 'isSeeThrough'>,
): ViewQueues {
  const { scene } = context;
  const Transparency = readOnly(store.component);
  const entries = new WeakMap<View, Entry>();
  const depthSort = createDepthSort(scene, store, decalsOf(context));
  const cut = createSegmenter();
  const special = createQueue();
  /** The roots of the fades that have insides to hide. The meshes of any other keep their places, so that nothing pops. */
  const solidFades = new Set<number>();

  /** Returns whether anything in the queue is drawn by passes of its own. */
  function findWholes(sorted: Queue): boolean {
    scene.select(special, sorted, OWN_PASSES | FADING);
    if (solidFades.size > 0) solidFades.clear();
    let hasOwnPasses = false;
    for (let i = 0; i < special.count; i++) {
      const entity = special.entities[i];
      if (scene.drawables.queues[entity] & OWN_PASSES) hasOwnPasses = true;
      else if (!isSeeThrough(entity)) solidFades.add(fadeRootOf(entity));
    }
    return hasOwnPasses || solidFades.size > 0;
  }

  /** The other techniques order a mesh's own surfaces themselves, and must not mix entities of different `order`. */
  const rulesFor = (technique: Technique): SegmentRules => ({
    kindOf(entity) {
      const queues = perPixelTechniques.has(technique) ? 0 : scene.drawables.queues[entity];
      if (queues & FADING && solidFades.has(fadeRootOf(entity))) return 'fading';
      if (!(queues & OWN_PASSES) || scene.ownerOf(entity) !== entity) return 'shared';
      if (Transparency.passes[entity] === Passes.nearest) return 'nearest';
      return technique === sortedTechnique ? 'five-pass' : 'shared';
    },
    fadeRootOf,
    layerOf(drawable) {
      const entity = scene.ownerOf(drawable);
      return technique === sortedTechnique || !store.present[entity] ? 0 : Transparency.order[entity];
    },
  });

  const of = (view: View): Entry => entries.get(view) ?? entries.set(view, createEntry()).get(view)!;

  return {
    of,
    fill(view) {
      const entry = of(view);
      const { revision } = view.visible;
      const sortBy = settings.sortByOf(view.camera);
      const technique = settings.techniqueOf(view.camera);
      const old = entry.madeFrom;
      if (old.revision === revision && old.sortBy === sortBy && old.technique === technique) return;
      entry.madeFrom = { revision, sortBy, technique };
      entry.needsSort = true;
      scene.select(entry.sorted, view.visible, TRANSPARENT_QUEUE);
    },
    sort(view) {
      const entry = of(view);
      if (!entry.needsSort) return;
      entry.needsSort = false;
      const { sortBy, technique } = entry.madeFrom;
      const hasOrders = depthSort(entry.sorted, view, sortBy!);
      const hasWholes = !perPixelTechniques.has(technique!) && findWholes(entry.sorted);
      const needsCuts = hasWholes || (hasOrders && technique !== sortedTechnique);
      entry.segments = needsCuts ? entry.parts : entry.whole;
      if (needsCuts) cut(entry.parts, entry.sorted, rulesFor(technique!));
    },
  };
}
