import { append, checkChoice, createQueue, fail, resetQueue } from '@pellucid/core/plugin';
import type { Painter, PluginContext, Queue } from '@pellucid/core/plugin';
import type { BlendPreset } from '../blending/blend.ts';
import { type DrawTransparents, LINKED_LIST, TECHNIQUES, type Technique, type TechniqueContext } from './contract.ts';
import { sortedTechnique } from './sorted/sorted.ts';

/** The techniques that one engine knows. */
export interface Catalogue {
  readonly list: readonly Technique[];
  /** Finds a technique by name, or enters a new one. */
  resolve(technique: string | Technique): Technique;
  /** Draws with a technique as far as it can go, and falls back for the rest. */
  draw(technique: Technique, painter: Painter, queue: Queue, maxLayers: number): void;
  /** Goes through the passes that `draw` may need, for a warm-up. */
  rehearse: Catalogue['draw'];
}

const MAX_TECHNIQUES = 255;

/** `spare` is known by its name, but gets a place in the list only once it is asked for. */
export function createCatalogue(
  given: readonly Technique[],
  spare: Technique | undefined,
  context: TechniqueContext,
  warn: PluginContext['warn'],
  drawAfterwards: (painter: Painter, queue: Queue) => void,
): Catalogue {
  const list: Technique[] = [];
  const instances = new Map<Technique, DrawTransparents>();
  const expressible = createQueue();
  const others = createQueue();
  const named = (name: string): Technique | undefined => list.find((technique) => technique.name === name);

  function resolve(technique: string | Technique): Technique {
    if (typeof technique !== 'object' || !technique) {
      const names = list.map(({ name }) => name);
      if (spare && technique === spare.name) return named(technique) ?? resolve(spare);
      if ([...TECHNIQUES, LINKED_LIST].includes(technique) && !names.includes(technique)) {
        fail(`leanTransparency() leaves out '${technique}'. Use transparency(), or pass it in \`techniques\`.`);
      }
      checkChoice('The technique', technique, names);
      return named(technique)!;
    }
    if (list.includes(technique)) return technique;
    if (typeof technique.name !== 'string' || typeof technique.create !== 'function') {
      fail('A technique must be a name, or an object with a name and a create function.');
    }
    if (named(technique.name)) fail(`There is a technique named '${technique.name}' already. Rename yours.`);
    if (list.length === MAX_TECHNIQUES)
      fail(`An engine knows at most ${MAX_TECHNIQUES} techniques. Reuse the objects.`);
    list.push(technique);
    return technique;
  }

  /** 'peel' needs nothing beyond WebGL2, so it stands in wherever it has been bundled. */
  function usable(technique: Technique, painter: Painter): Technique {
    const missing =
      technique.extensions?.find((extension) => !painter.supports(extension)) ??
      (technique.needsSceneDepth && !painter.sceneDepth() ? "the host's depthTexture" : undefined);
    if (!missing) return technique;
    const standIn = named('peel') ?? sortedTechnique;
    warn(
      `${technique.name} missing`,
      `The technique '${technique.name}' needs ${missing}, so '${standIn.name}' stands in.`,
    );
    return standIn;
  }

  function run(technique: Technique, painter: Painter, queue: Queue, maxLayers: number): void {
    if (queue.count === 0) return;
    if (!instances.has(technique)) instances.set(technique, technique.create(context));
    instances.get(technique)!(painter, queue, maxLayers);
    painter.target();
    painter.scissor();
  }

  function separate({ name, blends, needsSceneDepth }: Technique, { entities, count }: Queue): void {
    resetQueue(expressible, 0);
    resetQueue(others, 0);
    let culprit = 0;
    for (let i = 0; i < count; i++) {
      const entity = entities[i];
      const blend = context.blendOf(entity);
      const fits = !blends || blends.includes(blend as BlendPreset);
      // What ignores depth is meant to show over all else, which being drawn afterwards gives it.
      append(fits && (!needsSceneDepth || context.testsDepth(entity)) ? expressible : others, entity);
      if (!fits) culprit ||= entity;
    }
    if (!culprit) return;
    warn(
      `${name} blend`,
      `The technique '${name}' cannot express the ${context.blendOf(culprit)} blend of entity ${context.scene.ownerOf(culprit)}, so such ` +
        "entities are blended afterwards in sorted order. 'exact' and 'peel' take every blend.",
    );
  }

  [sortedTechnique, ...given].forEach(resolve);
  return {
    list,
    resolve,
    draw(asked, painter, queue, maxLayers) {
      const technique = usable(asked, painter);
      if (!technique.blends && !technique.needsSceneDepth) return run(technique, painter, queue, maxLayers);
      separate(technique, queue);
      run(technique, painter, expressible, maxLayers);
      drawAfterwards(painter, others);
    },
    rehearse(asked, painter, queue, maxLayers) {
      const technique = usable(asked, painter);
      const isPicky = technique.blends || technique.needsSceneDepth;
      if (isPicky) separate(technique, queue);
      const own = isPicky ? expressible : queue;
      if (own.count > 0) technique.rehearse?.(context)(painter, own, maxLayers);
    },
  };
}
