import {
  HDR_MAX,
  OPAQUE_QUEUE,
  append,
  createQueue,
  fields,
  grown,
  resetQueue,
  untreated,
  readOnly,
} from '@pellucid/core/plugin';
import type { Component, PluginContext, Queue, Scene } from '@pellucid/core/plugin';
import { query } from 'bitecs';
import type { BlendTable } from '../blending/blend-table.ts';
import { FADING, OUTPUT, OWN_PASSES, Output, REORDERED, TRANSPARENT_QUEUE, blendWholly } from '../flags.ts';

const fadeFields = { opacity: fields.number(1, { min: 0, max: 1 }) };

/** Fades an entity and all under it as one thing, with no insides showing. At 1 it costs nothing. */
export type FadeComponent = Component<typeof fadeFields>;

export interface Fades {
  /** The topmost fading ancestor of a fading entity. */
  rootOf(entity: number): number;
  opacityOf(entity: number): number;
}

export const fadesByScene = new WeakMap<Scene, Fades>();

/** Half a step of 8 bits. An eased fade only nears its end, and would otherwise be blended for good. */
const UNSEEN = 0.5 / 255;

export function addFade({ engine, scene, defineComponent }: PluginContext, blends: BlendTable): Fades {
  const store = defineComponent({ name: 'Fade', fields: fadeFields, needsTransform: true });
  const Transform = readOnly(engine.components.Transform);
  const terms = [store.component, engine.components.Transform];
  const { drawables } = scene;
  const tree = createQueue();
  let [members, lastMembers] = [createQueue(), createQueue()];
  /** By entity: as it is styled, and as this frame has found it. */
  let [roots, foundRoots]: Uint32Array[] = [new Uint32Array(0), new Uint32Array(0)];
  let foundLosses: Float32Array = new Float32Array(0);

  // The table holds how much is faded away, so that zero means untouched.
  const table = scene.createTable(1);
  const feature = scene.declareFeature({
    name: 'Fade',
    after: ['blended', 'hybrid', 'Glass'],
    reads: [],
    vertexTables: { fades: table },
    constants: ['float vFade = 1.0 - fetch(fades, entity).x'],
    coverage: 's.opacity *= vFade;',
    output: `color *= ${OUTPUT} == ${Output.custom} ? vec4(1, 1, 1, vFade) : vec4(vFade);`,
  });

  function ownOpacity(entity: number): number {
    const opacity = store.present[entity] ? store.component.opacity[entity] : 1;
    return opacity > 1 - UNSEEN ? 1 : opacity >= UNSEEN / HDR_MAX ? opacity : 0;
  }

  /** Whichever order the roots come in, an outer one is the last to mark its tree. */
  function markTree(root: number): void {
    scene.listTree(root, tree);
    for (let i = 0; i < tree.count; i++) {
      const entity = tree.entities[i];
      const inherited = i === 0 ? 1 : 1 - foundLosses[Transform.parent[entity]];
      foundRoots[entity] = root;
      foundLosses[entity] = 1 - inherited * ownOpacity(entity);
      append(members, entity);
    }
  }

  /** A fade that holds still leaves the scene unchanged, so that nothing is culled or planned again. */
  function restyleChanged({ entities, count }: Queue): void {
    for (let i = 0; i < count; i++) {
      const entity = entities[i];
      if (roots[entity] === foundRoots[entity] && table.floats[entity * 4] === foundLosses[entity]) continue;
      roots[entity] = foundRoots[entity];
      table.touch(entity, entity + 1);
      table.floats[entity * 4] = foundLosses[entity];
      scene.restyle(entity);
    }
  }

  engine.addSystem('transform', function findFadingTrees(world) {
    if (store.count === 0 && members.count === 0) return;
    [members, lastMembers] = [lastMembers, members];
    resetQueue(members, 0);
    roots = grown(roots, Transform.parent.length);
    foundRoots = grown(foundRoots, roots.length);
    foundLosses = grown(foundLosses, roots.length);
    for (let i = 0; i < lastMembers.count; i++)
      foundRoots[lastMembers.entities[i]] = foundLosses[lastMembers.entities[i]] = 0;
    for (const root of query(world, terms)) if (ownOpacity(root) < 1 && !foundRoots[root]) markTree(root);
    restyleChanged(lastMembers);
    restyleChanged(members);
  });

  scene.addStyler(
    undefined,
    (start, end) => {
      for (let entity = start; members.count > 0 && entity < Math.min(end, roots.length); entity++) {
        const queue = drawables.queues[entity];
        if (!roots[entity] || !queue) continue;
        if (queue === OPAQUE_QUEUE) scene.useTexture(entity, untreated);
        if (!(queue & TRANSPARENT_QUEUE)) drawables.states[entity] = blends.stateOf(0, true, false)!;
        const kept = queue & (REORDERED | OWN_PASSES);
        drawables.queues[entity] = table.floats[entity * 4] < 1 ? TRANSPARENT_QUEUE | FADING | kept : 0;
        feature.giveTo(entity);
        blendWholly(drawables.records.bytes, entity);
      }
    },
    { anyRange: true },
  );

  const fades: Fades = {
    rootOf: (drawable) => roots[scene.ownerOf(drawable)],
    opacityOf: (entity) => (roots[entity] ? 1 - table.floats[entity * 4] : 1),
  };
  fadesByScene.set(scene, fades);
  return fades;
}
