// A see-through line or trail covers a pixel once, however often it passes there. Before a camera's picture is begun,
// all its strokes are drawn into one mask, which says which of their pieces count (mask-shader.ts). They then keep their
// place in the queue and in its draws, under any technique. A depth buffer for each, as shells have, would cost two
// changes of framebuffer a stroke, and would let the faint tail of a trail cut a hole in its head.
import {
  RECORD_SHORT,
  RECORD_WORDS,
  append,
  createQueue,
  grown,
  readOnly,
  resetQueue,
  strokeKindsOf,
} from '@pellucid/core/plugin';
import type { Painter, PluginContext, Queue, View } from '@pellucid/core/plugin';
import { FADING, OUTPUT_SHIFT, Output, SOLID_ALPHA, TRANSPARENT_QUEUE, flagsAt } from '../flags.ts';
import { createRegion, findRegion } from '../screen/region.ts';
import { FILL_MASK, ONCE_A_PIXEL } from './mask-shader.ts';
import { runsStraight } from './straightness.ts';

/** An even line has one colour and one opacity, so it needs no mask while it is solid. */
const Role = { none: 0, line: 1, evenLine: 2, ribbon: 3 } as const;

/** Light adds up where it crosses itself, and a custom blend means what the game says. */
const COVERING: number[] = [Output.alpha, Output.premultiplied, Output.multiply];

const WORD_STATES = [0, 1, 2, 3].map((word) => ({ colorMask: [0, 1, 2, 3].map((channel) => channel === word) }));

/** A view's strokes. They take turns at two lanes, and of a lane's strokes at one pixel only the strongest is masked. */
interface Lanes {
  readonly queues: Queue[];
  /** The nearest view depth, and how far they reach from there. */
  readonly depths: Float32Array;
  madeFrom: number;
}

/** The styler must come after those that choose queues. */
export function addStrokeMask(context: PluginContext, isGlass: (entity: number) => boolean): void {
  const { engine, scene, renderer, warn } = context;
  const { drawables } = scene;
  const Mesh = readOnly(engine.components.Mesh);
  const feature = scene.declareFeature(ONCE_A_PIXEL);
  const kinds = strokeKindsOf(scene);
  const [strokes, region] = [createQueue(), createRegion()];
  const lanesByView = new WeakMap<View, Lanes>();
  /** By entity. */
  let roles: Uint8Array = new Uint8Array(0);
  let [roleCount, isUsed, isAffordable] = [0, false, true];
  // Any image of whole numbers will do where the mask is not read.
  renderer.uniforms.strokeMask = drawables.records;

  function styleStroke(entity: number): number {
    const kind = drawables.queues[entity] & TRANSPARENT_QUEUE && kinds.get(Mesh.geometry[entity]);
    if (!kind || isGlass(entity)) return Role.none;
    if (!COVERING.includes((drawables.records.bytes[flagsAt(entity)] >> OUTPUT_SHIFT) & 7)) return Role.none;
    feature.giveTo(entity);
    if (kind === 'ribbon') return Role.ribbon;
    const mayVary = Mesh.texture[entity] || Mesh.material[entity] || drawables.queues[entity] & FADING;
    return kind === 'plain line' && !mayVary ? Role.evenLine : Role.line;
  }

  scene.addStyler(
    undefined,
    (start, end) => {
      if (kinds.size === 0 && roleCount === 0) return;
      roles = grown(roles, drawables.queues.length);
      for (let entity = start; entity < end; entity++) {
        const role = styleStroke(entity);
        roleCount += Math.sign(role) - Math.sign(roles[entity]);
        roles[entity] = role;
      }
    },
    { anyRange: true },
  );

  const isSolid = (drawable: number): boolean =>
    drawables.records.shorts[drawable * RECORD_WORDS * 2 + RECORD_SHORT.opacity] >= SOLID_ALPHA * 0xffff;

  function listStrokes({ entities, count }: Queue): Queue {
    resetQueue(strokes, 0);
    for (let i = 0; roleCount > 0 && i < count; i++) {
      const role = roles[scene.ownerOf(entities[i])];
      if (role && !(role === Role.evenLine && isSolid(entities[i]))) append(strokes, entities[i]);
    }
    return strokes;
  }

  function deal({ queues, depths }: Lanes, view: View): void {
    const { entities, count } = listStrokes(view.visible);
    for (const queue of queues) resetQueue(queue, 0);
    for (let start = 0, end = 1, turn = 0; start < count; start = end++) {
      const owner = scene.ownerOf(entities[start]);
      if (roles[owner] === Role.ribbon) {
        while (end < count && scene.ownerOf(entities[end]) === owner) end++;
        if (runsStraight(scene, view, entities, start, end)) continue;
      }
      for (let i = start; i < end; i++) append(queues[turn], entities[i]);
      turn = 1 - turn;
    }
    findRegion(region, scene, view, strokes);
    depths[0] = region.nearest;
    depths[1] = Math.max(region.farthest - region.nearest, 1e-6);
  }

  function lanesOf(view: View): Lanes {
    let lanes = lanesByView.get(view);
    if (!lanes)
      lanesByView.set(
        view,
        (lanes = { queues: [createQueue(), createQueue()], depths: new Float32Array(2), madeFrom: -1 }),
      );
    if (lanes.madeFrom !== view.visible.revision) deal(lanes, view);
    lanes.madeFrom = view.visible.revision;
    return lanes;
  }

  function fillMask(painter: Painter): void {
    if (!isAffordable) return;
    const { view } = painter;
    const { queues, depths } = lanesOf(view);
    const words = queues[1].count > 0 ? 4 : 2;
    const mask = painter.image(`stroke mask ${renderer.views.indexOf(view)}`, {
      format: words > 2 ? 'rgba32ui' : 'rg32ui',
    });
    const depth = painter.image('shell mask depth', { format: 'depth' });
    painter.target({ colors: [mask], depth });
    painter.clear({ color: [0, 0, 0, 0], depth: 1 });
    for (let maskWord = 0; maskWord < words; maskWord++) {
      const batch = painter.batch(queues[maskWord >> 1]);
      painter.draw(batch, FILL_MASK, { maskWord, strokeDepths: depths }, WORD_STATES[maskWord]);
    }
    painter.discard({ depth });
    view.uniforms.strokeMask = mask;
    view.uniforms.hasStrokeMask = true;
  }

  function stepDown(): boolean {
    warn('stroke memory', 'The GPU is out of memory, so lines and trails blend twice where they cross themselves.');
    isAffordable = false;
    return true;
  }

  engine.addSystem('draw', function maskStrokes() {
    if (!(isUsed ||= roleCount > 0)) return;
    renderer.uniforms.pieceBits = Math.min(Math.clz32(drawables.queues.length), 16);
    for (const view of renderer.views) {
      view.uniforms.strokeMask = view.uniforms.hasStrokeMask = undefined;
      if (isAffordable && lanesOf(view).queues[0].count > 0) renderer.paintAside(view, fillMask, stepDown);
    }
  });

  renderer.addRehearsal((painter, { visible }) => {
    const own = visible.entities.subarray(0, visible.count).filter((id) => roles[scene.ownerOf(id)]);
    if (own.length > 0) painter.draw(painter.batch({ entities: own, count: own.length, revision: 0 }), FILL_MASK);
  });
}
