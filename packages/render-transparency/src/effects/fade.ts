import {
  HDR_MAX,
  OPAQUE_QUEUE,
  addLightDimmer,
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
import {
  FADING,
  OUTPUT,
  OWN_PASSES,
  Output,
  REORDERED,
  TRANSPARENT_QUEUE,
  blendWholly,
  SOLID_SHADOW,
} from '../flags.ts';

const fadeFields = { opacity: fields.number(1, { min: 0, max: 1 }) };

/** Fades an entity and all under it as one thing, with no insides showing. At 1 it costs nothing. */
export type FadeComponent = Component<typeof fadeFields>;

const lightingFields = {
  /** The shadows stay as they are, as for a wall that fades so that the player can be seen. */
  keepShadow: fields.flag(false),
  /** The lights of the entity and of all under it fade too. */
  dimLights: fields.flag(false),
};

/** What the `Fade` of the same entity does to light. */
export type FadeLightingComponent = Component<typeof lightingFields>;

export interface Fades {
  /** The topmost fading ancestor of a fading entity. */
  rootOf(entity: number): number;
  opacityOf(entity: number): number;
  /** The same, but for the fades that keep its shadow. */
  shadowOpacityOf(entity: number): number;
  /** Whether it is a fading opaque mesh or cutout whose shadow is still whole. */
  castsSolid(entity: number): boolean;
}

export const fadesByScene = new WeakMap<Scene, Fades>();

/** The uniform `fadeWeights` picks the fade of a mesh itself, or that of its shadow. */
export const FADE_OF_SHADOW = [0, 1];

/** An entity's four floats tell how much is faded away of these, so that zero means untouched. */
const [MESH, SHADOW, LIGHT] = [0, 1, 2];

/** Half a step of 8 bits. An eased fade only nears its end, and would otherwise be blended for good. */
const UNSEEN = 0.5 / 255;

export function addFade({ engine, scene, defineComponent }: PluginContext, blends: BlendTable): Fades {
  const store = defineComponent({ name: 'Fade', fields: fadeFields, needsTransform: true });
  const lighting = defineComponent({ name: 'FadeLighting', fields: lightingFields });
  const Transform = readOnly(engine.components.Transform);
  const terms = [store.component, engine.components.Transform];
  const { drawables } = scene;
  const tree = createQueue();
  let [members, lastMembers] = [createQueue(), createQueue()];
  /** By entity: as it is styled, and as this frame has found it. */
  let [roots, foundRoots]: Uint32Array[] = [new Uint32Array(0), new Uint32Array(0)];
  let foundLosses: Float32Array = new Float32Array(0);
  let wasSolid: Uint8Array = new Uint8Array(0);

  const table = scene.createTable(1);
  const feature = scene.declareFeature({
    name: 'Fade',
    after: ['blended', 'hybrid', 'Glass'],
    reads: [],
    vertexTables: { fades: table },
    uniforms: { fadeWeights: [1, 0] },
    vertexHead: 'uniform vec2 fadeWeights;',
    fragmentHead: 'uniform vec2 fadeWeights;',
    constants: ['float vFade = 1.0 - dot(fetch(fades, entity).xy, fadeWeights)'],
    coverage: 's.opacity *= vFade;',
    output: `color *= ${OUTPUT} == ${Output.custom} ? vec4(1, 1, 1, vFade) : vec4(vFade);`,
  });

  function ownOpacity(entity: number): number {
    const opacity = store.present[entity] ? store.component.opacity[entity] : 1;
    return opacity > 1 - UNSEEN ? 1 : opacity >= UNSEEN / HDR_MAX ? opacity : 0;
  }

  function fadesPart(entity: number, part: number): boolean {
    const { present, component } = lighting;
    if (part === LIGHT) return present[entity] === 1 && component.dimLights[entity] !== 0;
    return part === MESH || !present[entity] || !component.keepShadow[entity];
  }

  /** Whichever order the roots come in, an outer one is the last to mark its tree. */
  function markTree(root: number): void {
    scene.listTree(root, tree);
    for (let i = 0; i < tree.count; i++) {
      const entity = tree.entities[i];
      const parent = i === 0 ? 0 : Transform.parent[entity];
      foundRoots[entity] = root;
      for (let part = MESH; part <= LIGHT; part++)
        foundLosses[entity * 4 + part] =
          1 - (1 - foundLosses[parent * 4 + part]) * (fadesPart(entity, part) ? ownOpacity(entity) : 1);
      append(members, entity);
    }
  }

  /** A fade that holds still leaves the scene unchanged, so that nothing is culled or planned again. */
  function restyleChanged({ entities, count }: Queue): void {
    for (let i = 0; i < count; i++) {
      const entity = entities[i];
      const at = entity * 4;
      const isSame = table.floats[at] === foundLosses[at] && table.floats[at + SHADOW] === foundLosses[at + SHADOW];
      if (isSame && roots[entity] === foundRoots[entity]) continue;
      roots[entity] = foundRoots[entity];
      table.touch(entity, entity + 1);
      for (let part = MESH; part <= SHADOW; part++) table.floats[at + part] = foundLosses[at + part];
      scene.restyle(entity);
    }
  }

  engine.addSystem('transform', function findFadingTrees(world) {
    if (store.count === 0 && members.count === 0) return;
    [members, lastMembers] = [lastMembers, members];
    resetQueue(members, 0);
    roots = grown(roots, Transform.parent.length);
    foundRoots = grown(foundRoots, roots.length);
    foundLosses = grown(foundLosses, roots.length * 4);
    wasSolid = grown(wasSolid, roots.length);
    for (let i = 0; i < lastMembers.count; i++) {
      const entity = lastMembers.entities[i];
      foundRoots[entity] = 0;
      foundLosses.fill(0, entity * 4, entity * 4 + 4);
    }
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
        wasSolid[entity] = Number(!(queue & TRANSPARENT_QUEUE));
        if (wasSolid[entity]) drawables.states[entity] = blends.stateOf(0, true, false)!;
        const kept = queue & (REORDERED | OWN_PASSES);
        // Its shadow is the last of it to go.
        drawables.queues[entity] = table.floats[entity * 4 + SHADOW] < 1 ? TRANSPARENT_QUEUE | FADING | kept : 0;
        feature.giveTo(entity);
        blendWholly(drawables.records.bytes, entity);
      }
    },
    { anyRange: true },
  );

  addLightDimmer(scene, (light) => (roots[light] ? 1 - foundLosses[light * 4 + LIGHT] : 1));

  const fades: Fades = {
    rootOf: (drawable) => roots[scene.ownerOf(drawable)],
    opacityOf: (entity) => (roots[entity] ? 1 - table.floats[entity * 4] : 1),
    shadowOpacityOf: (entity) => (roots[entity] ? 1 - table.floats[entity * 4 + SHADOW] : 1),
    castsSolid: (entity) =>
      roots[entity] > 0 && wasSolid[entity] === 1 && 1 - table.floats[entity * 4 + SHADOW] >= SOLID_SHADOW,
  };
  fadesByScene.set(scene, fades);
  return fades;
}
