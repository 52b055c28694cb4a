import { FLAG_PREMULTIPLIED, append, createQueue, resetQueue, readOnly } from '@pellucid/core/plugin';
import type { Painter, Queue, View } from '@pellucid/core/plugin';
import { TRANSPARENT_QUEUE, flagsAt } from '../flags.ts';
import { type TieOrder, createTieOrder } from '../queue/tie-order.ts';
import { rehearseCount } from '../screen/gpu-count.ts';
import { type MovingLayers, createMovingLayers } from '../screen/moving-layers.ts';
import { hullOf } from '../shape/hull.ts';
import { type Sequencer, createSequencer } from '../shells/sequence.ts';
import type { Shells } from '../shells/shells.ts';
import type { TechniqueContext } from './contract.ts';
import { type PluginParts, pluginParts } from './parts.ts';

/** What the per-pixel techniques of one engine share. */
export interface PixelContext extends TechniqueContext {
  readonly parts: PluginParts;
  readonly shells: Shells;
  readonly sequencer: Sequencer;
  readonly ties: TieOrder;
  readonly movingLayers: MovingLayers;
  /** How much each of an entity's fragments is sure to cover. */
  leastCoverOf(entity: number): number;
  /** Whether it is glass that reads the picture around each of its fragments. */
  bends(entity: number): boolean;
}

function createMovingQueues({ context: { scene }, effects, sortedOf }: PluginParts): (view: View) => Queue {
  const made = new WeakMap<View, { queue: Queue; from: number }>();
  return (view) => {
    const entry = made.get(view) ?? made.set(view, { queue: createQueue(), from: -1 }).get(view)!;
    const { entities, count, revision } = sortedOf(view);
    if (entry.from === revision) return entry.queue;
    entry.from = revision;
    resetQueue(entry.queue, 0);
    for (let i = 0; i < count; i++) {
      if (scene.reachOf(entities[i]) !== undefined && !effects.shells.isSkin(entities[i]))
        append(entry.queue, entities[i]);
    }
    return entry.queue;
  };
}

function create(given: TechniqueContext): PixelContext {
  const { scene, blendOf } = given;
  const parts = pluginParts.get(scene)!;
  const { context, store, effects } = parts;
  const { engine, renderer } = context;
  const [Mesh, Transparency] = [readOnly(engine.components.Mesh), readOnly(store.component)];
  const clock = { frame: () => engine.stats.frames, seconds: () => renderer.uniforms.time as number };

  const movingLayers = createMovingLayers(scene, clock, createMovingQueues(parts));
  engine.addSystem('draw', movingLayers.forgetIdle);

  function leastCoverOf(entity: number): number {
    const blend = blendOf(entity);
    const { records } = scene.drawables;
    const mayBeClear = blend === 'alpha' ? records.bytes[flagsAt(entity)] & FLAG_PREMULTIPLIED : Mesh.texture[entity];
    if ((blend !== 'alpha' && blend !== 'premultiplied') || mayBeClear || Mesh.material[entity]) return 0;
    const { opacity, backOpacity } = Transparency;
    const own = store.present[entity]
      ? Math.min(opacity[entity], backOpacity[entity] < 0 ? 1 : backOpacity[entity])
      : 1;
    return own * hullOf(scene.shapeOf(entity)).leastAlpha * effects.leastShareOf(entity);
  }

  return {
    ...given,
    parts,
    shells: effects.shells,
    sequencer: effects.glass?.sequencer ?? createSequencer(scene, effects.shells),
    ties: createTieOrder(context, effects.shells),
    movingLayers,
    leastCoverOf,
    bends: effects.glass?.bends ?? (() => false),
  };
}

const contexts = new WeakMap<object, PixelContext>();

export const pixelContextOf = (context: TechniqueContext): PixelContext =>
  contexts.get(context.scene) ?? contexts.set(context.scene, create(context)).get(context.scene)!;

/** The GPU counts the layers of moving meshes in the whole view, whichever queue asks. */
export function rehearseCounting({ scene }: PixelContext, painter: Painter): void {
  const { entities, count } = painter.view.visible;
  const moving = entities
    .subarray(0, count)
    .filter((entity) => scene.drawables.queues[entity] & TRANSPARENT_QUEUE && scene.reachOf(entity) !== undefined);
  rehearseCount(painter, { entities: moving, count: moving.length, revision: 0 });
}

/** Owns up to the moving layers that an earlier frame missed. */
export function reportShortfall({ stats, movingLayers }: PixelContext, painter: Painter): void {
  stats.approximatedLayers = Math.max(stats.approximatedLayers, movingLayers.count(painter).shortfall);
}
