import { type Attachments, type Image, OutOfMemoryError } from '@pellucid/core/backend';
import type { Painter, Rect, Uniforms } from '@pellucid/core/plugin';
import {
  type AppendMeshes,
  type FragmentLists,
  type ListCounts,
  listerFor,
} from '@pellucid/render-transparency/technique';
import type { FixedDepth } from '../gpu/framebuffers.ts';
import type { Extension, Workings } from '../gpu/gpu.ts';
import { sampledView, textureOf } from '../gpu/texture.ts';
import { type Census, createCensus } from './census.ts';
import { type ListPasses, createListPasses } from './passes.ts';
import { createPool } from './pool.ts';
import { COUNT_WORDS } from './shaders.ts';

const IDLE_MS = 5000;
/** When fragments must be turned away, room is left for this many more than were last counted. */
const MARGIN = 1.03;
/** Until a count arrives, the pool has room for this many layers over the meshes' rectangle. */
const GUESSED_LAYERS = 4;

/**
 * Per-pixel linked lists (Yang, Hensley, Grün and Thibieroz, 2010):
 *
 *     append   the meshes are drawn once, and each fragment takes a node
 *     resolve  each pixel's list is sorted, and blended over a copy of the picture
 *
 * A fragment that gets no node is blended straight onto the picture, under all the lists. So if the pool is known to be
 * too small, the meshes come far to near and the first fragments are turned away, which leaves the nearest ones right.
 */
export function createLists(workings: Workings, maxBytes: number): Extension {
  const { device, recorder, framebuffers } = workings;
  const pool = createPool(workings, maxBytes);
  const bySamples: ListPasses[] = [];
  let census: Census | undefined;
  let usedAt = 0;

  const passesFor = (samples: number): ListPasses => (bySamples[samples] ??= createListPasses(device, samples));

  function groupWith(scene: Image, { layout }: ListPasses): Uniforms[string] {
    const resources = [
      ...[pool.heads!, pool.nodes!, census!.buffer].map((buffer) => ({ buffer })),
      sampledView(textureOf(scene)),
    ];
    return device.createBindGroup({
      layout,
      entries: resources.map((resource, binding) => ({ binding, resource })),
    }) as never;
  }

  function draw(painter: Painter, rect: Rect, appendMeshes: AppendMeshes): ListCounts {
    const passes = passesFor(painter.samples);
    const { colors, depth } = framebuffers.aim.target as Required<Attachments>;
    const [picture, target] = [{ colors }, { colors, depth, isDepthFixed: true } satisfies FixedDepth];
    const copy = { colors: [painter.image('under lists', { format: colors[0].format, samples: painter.samples })] };
    pool.fitPixels(painter.view.width * painter.view.height);
    if (!pool.heads) throw new OutOfMemoryError(painter.view);
    const { next, start, waitFor, latestOf, mostFragments } = (census ??= createCensus(workings));
    const use = next();
    const uniforms: Uniforms = { listRect: [rect.x, rect.y, rect.width, rect.height] };
    usedAt = performance.now();

    function append(margin: number): void {
      pool.fitFragments(census!.isBlind ? rect.width * rect.height * GUESSED_LAYERS : mostFragments());
      const { capacity } = pool;
      const skipped = Math.max(Math.ceil(latestOf(use).fragments * margin) - capacity, 0);
      start(use, { skipped, capacity });
      recorder.encoder().clearBuffer(pool.heads!, 0, rect.width * rect.height * 4);
      Object.assign(uniforms, { listPool: [use * COUNT_WORDS, skipped, capacity], lists: groupWith(depth, passes) });
      painter.target(target);
      painter.scissor(rect);
      appendMeshes(target, uniforms, skipped > 0);
    }

    function appendAndCheck(): void {
      framebuffers.copy(picture, copy, rect, 'color');
      append(1);
      waitFor(use);
      if (latestOf(use).spilled === 0 && !census!.isBlind) return;
      framebuffers.copy(copy, picture, rect, 'color');
      append(1);
      framebuffers.copy(picture, copy, rect, 'color');
    }

    if (census.mustWait) appendAndCheck();
    else {
      append(MARGIN);
      framebuffers.copy(picture, copy, rect, 'color');
    }
    uniforms.lists = groupWith(copy.colors[0], passes);
    painter.target(picture);
    for (const fill of passes.fills) {
      // Only between passes does what a shader has written become visible.
      recorder.encoder();
      painter.fill(fill, uniforms);
    }
    if (census.mustWait) waitFor(use);
    return latestOf(use);
  }

  const lists: FragmentLists = {
    headFor: ({ samples }) => passesFor(samples).head,
    rehearse: (painter) => passesFor(painter.samples).fills.forEach((fill) => painter.fill(fill)),
    lister: listerFor,
    draw,
  };

  return {
    offers: { 'fragment lists': lists },
    libraryOf: (name) => bySamples.find((passes) => passes?.libraries[name])?.libraries[name],
    endTurn() {
      census?.endFrame();
      if (pool.heads && performance.now() - usedAt > IDLE_MS) pool.release();
    },
  };
}
