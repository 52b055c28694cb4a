import { type Painter, type Queue, append, createQueue, resetQueue } from '@pellucid/core/plugin';
import { createSpawnOrderCopier } from '../../queue/spawn-sort.ts';
import { CLIPPED, NO_CLIP } from '../peel/passes.ts';
import { createPeeler } from '../peel/peeler.ts';
import type { DrawTransparents, Technique, TechniqueContext } from '../technique.ts';
import { BEHIND, IN_FRONT, ON, findCut, sideOf } from './cut.ts';
import { type Plan, createPlanner } from './planner.ts';

/** How many cuts may lie within one another; each takes one of the shader's four clip planes. */
const MAX_CUTS = 4;

/** Where the run of equal values that starts at `start` ends. */
function runEnd({ nodes }: Plan, values: Int32Array, start: number, limit: number): number {
  let end = start + 1;
  while (end < limit && values[nodes[end]] === values[nodes[start]]) end++;
  return end;
}

function createExact(context: TechniqueContext): DrawTransparents {
  const peel = createPeeler(context);
  const inSpawnOrder = createSpawnOrderCopier(context.scene);
  const clipPlanes = NO_CLIP.slice();

  /** Each depth of cutting has its own arrays, since it is still at work while the next one runs. */
  function createLevel(depth: number): DrawTransparents {
    const makePlan = createPlanner(context);
    const drawSide = depth < MAX_CUTS ? createLevel(depth + 1) : undefined;
    const [side, unresolved] = [createQueue(), createQueue()];
    const cut = new Float64Array(5);

    function drawPlain(painter: Painter, queue: Queue, start?: number, end?: number): void {
      painter.draw(painter.batch(queue, start, end), depth > 0 ? CLIPPED : undefined, { clipPlanes });
    }

    function select(plan: Plan, start: number, end: number, where: number): Queue {
      resetQueue(side, 0);
      for (let i = start; i < end; i++)
        if (sideOf(cut, plan.volumes, plan.nodes[i]) & where) append(side, plan.queue.entities[i]);
      return side;
    }

    /** The plane is nudged off the cutter, so that no fragment of a symmetrical scene lies exactly on it. */
    function drawHalf(painter: Painter, half: Queue, maxLayers: number, sign: number): void {
      for (let k = 0; k < 4; k++) clipPlanes[depth * 4 + k] = (cut[k] + (k === 3 ? cut[4] * 1.37 : 0)) * sign;
      if (half.count > 0) drawSide!(painter, half, maxLayers);
      for (let k = depth * 4; k < depth * 4 + 4; k++) clipPlanes[k] = NO_CLIP[k];
    }

    function drawTangles(painter: Painter, plan: Plan, from: number, to: number, maxLayers: number): void {
      resetQueue(unresolved, 0);
      for (let start = from, end = from; start < to; start = end) {
        end = runEnd(plan, plan.groups, start, to);
        if (drawSide && findCut(cut, plan, start, end, painter.view)) {
          drawHalf(painter, select(plan, start, end, BEHIND), maxLayers, -1);
          drawPlain(painter, inSpawnOrder(select(plan, start, end, ON)));
          drawHalf(painter, select(plan, start, end, IN_FRONT), maxLayers, 1);
        } else for (let i = start; i < end; i++) append(unresolved, plan.queue.entities[i]);
      }
      if (unresolved.count > 0) peel(painter, unresolved, maxLayers, clipPlanes);
      if (depth === 0) context.stats.tangled += to - from;
    }

    return (painter, queue, maxLayers) => {
      const plan = makePlan(painter.view, queue);
      for (let start = 0, end = 0; start < queue.count; start = end) {
        end = runEnd(plan, plan.stages, start, queue.count);
        if (plan.stages[plan.nodes[start]] % 2) drawTangles(painter, plan, start, end, maxLayers);
        else drawPlain(painter, plan.queue, start, end);
      }
    };
  }

  const draw = createLevel(0);
  return (painter, queue, maxLayers) => {
    clipPlanes.set(NO_CLIP);
    draw(painter, queue, maxLayers);
  };
}

/**
 * Right in every pixel, at a cost only where the scene needs it. Meshes are drawn whole and merged wherever their order
 * is certain. A tangle is cut along a large flat member if it has one, and what remains is peeled within its rectangle.
 */
export const exactTechnique: Technique = { name: 'exact', create: createExact };
