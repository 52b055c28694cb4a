import { OPAQUE_QUEUE, createQueue, fields, grown, resetQueue, untreated } from '@pellucid/core/plugin';
import type { Component, PluginContext } from '@pellucid/core/plugin';
import { query } from 'bitecs';
import type { BlendTable } from '../blending/blend-table.ts';
import { FADING, OUTPUT, Output, REORDERED, TRANSPARENT_QUEUE } from '../flags.ts';

const fadeFields = { opacity: fields.number(1, { min: 0, max: 1 }) };

/** Fades an entity and all under it as one thing, with no insides showing. At 1 it costs nothing. */
export type FadeComponent = Component<typeof fadeFields>;

/** Returns the function that gives a fading entity's topmost fading ancestor. */
export function addFade(
  { engine, scene, renderer, defineComponent }: PluginContext,
  blends: BlendTable,
): (entity: number) => number {
  const store = defineComponent({ name: 'Fade', fields: fadeFields, needsTransform: true });
  const { Transform } = engine.components;
  const terms = [store.component, Transform];
  const { drawables } = scene;
  const members = createQueue();
  const tree = createQueue();
  let roots: Uint32Array = new Uint32Array(0);

  // The table holds how much is faded away, so that zero means untouched.
  const table = scene.createTable(1);
  const bit = renderer.addFeature({
    uniforms: { fades: table },
    varyings: ['flat float vFade'],
    vertexHead: 'uniform usampler2D fades;',
    vertex: 'vFade = 1.0 - fetch(fades, entity).x;',
    coverage: 's.opacity *= vFade;',
    output: `color *= ${OUTPUT} == ${Output.custom} ? vec4(1, 1, 1, vFade) : vec4(vFade);`,
  });

  const ownOpacity = (entity: number): number =>
    store.present[entity] ? Math.min(Math.max(store.component.opacity[entity] || 0, 0), 1) : 1;

  function mark(entity: number, root: number, opacity: number): void {
    roots = grown(roots, entity + 1);
    roots[entity] = root;
    table.touch(entity, entity + 1);
    table.floats[entity * 4] = 1 - opacity;
    scene.restyle(entity);
  }

  /** Whichever order the roots come in, an outer one is the last to mark its tree. */
  function markTree(root: number): void {
    scene.listTree(root, tree);
    members.entities = grown(members.entities, members.count + tree.count);
    for (let i = 0; i < tree.count; i++) {
      const entity = tree.entities[i];
      const inherited = i === 0 ? 1 : 1 - table.floats[Transform.parent[entity] * 4];
      mark(entity, root, inherited * ownOpacity(entity));
      members.entities[members.count++] = entity;
    }
  }

  engine.addSystem('transform', function findFadingTrees(world) {
    for (let i = 0; i < members.count; i++) mark(members.entities[i], 0, 1);
    resetQueue(members, 0);
    if (store.count === 0) return;
    for (const root of query(world, terms)) if (ownOpacity(root) < 1 && !roots[root]) markTree(root);
  });

  scene.addStyler(undefined, (start, end) => {
    for (let entity = start; members.count > 0 && entity < Math.min(end, roots.length); entity++) {
      const queue = drawables.queues[entity];
      if (!roots[entity] || !queue) continue;
      if (queue === OPAQUE_QUEUE) scene.useTexture(entity, untreated);
      if (!(queue & TRANSPARENT_QUEUE)) drawables.states[entity] = blends.stateOf(0, true, false)!;
      drawables.queues[entity] = table.floats[entity * 4] < 1 ? TRANSPARENT_QUEUE | FADING | (queue & REORDERED) : 0;
      drawables.features[entity] |= bit;
    }
  });

  return (entity) => roots[entity];
}
