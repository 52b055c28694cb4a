import { type MeshPass, type Painter, type Queue, copyQueue } from '@pellucid/core/plugin';
import { OUTPUT, Output } from '../../flags.ts';
import { SKIP_CLEAR, SLACK } from '../../screen/layer-depth.ts';
import { createRegion, findRegion } from '../../screen/region.ts';
import { type Sequence, createSequence, createSequencer } from '../../shells/sequence.ts';
import { CLIP, CLIP_HEAD, NO_CLIP } from '../peel/passes.ts';
import type { PixelContext } from '../pixel-context.ts';
import { type Lister, listsOf } from './fragment-lists.ts';

/** A fragment that finds no room goes on to be blended as usual. */
const appendPass = (head: string): MeshPass => ({
  name: 'append',
  head: `${head}
    ${CLIP_HEAD} uniform usampler2D ranks; out vec4 fragColor;`,
  early: `${SLACK}
    int width = textureSize(ranks, 0).x;
    uvec4 rank = texelFetch(ranks, ivec2(vEntity % width, vEntity / width), 0);
    uint samples = samplesInFront(rank.y == 0u);
    if (samples == 0u) discard;
    ${CLIP}`,
  main: `${SKIP_CLEAR}
    vec4 light = fragColor = boundedColor(color);
    vec3 cover = light.aaa;
    if (${OUTPUT} == ${Output.multiply}) { cover -= light.rgb; light = vec4(0); }
    if (${OUTPUT} == ${Output.screen}) cover = light.rgb;
    if (${OUTPUT} == ${Output.subtract}) light = -light;
    #ifdef TRANSMISSION
      if (isGlass) cover = 1.0 - thinFilter();
    #endif
    if (appendFragment(samples, vDepth, slack, rank.x, light, cover)) discard;`,
});

function create(context: PixelContext): Lister {
  const { scene, stats, ties, shells } = context;
  const { renderer } = context.parts.context;
  const sequencer = createSequencer(scene, shells);
  /** By mesh: its rank among coincident ones, and 1 if it ignores depth. */
  const ranks = scene.createTable(1);
  const region = createRegion();
  const passes: MeshPass[] = [];
  const prepared = new WeakMap<Queue, { sequence: Sequence; revision: number; inOrder: boolean }>();

  const passFor = (painter: Painter): MeshPass =>
    (passes[painter.samples] ??= appendPass(listsOf(painter)!.headFor(painter)));

  function writeRanks({ entities, count }: Queue): void {
    for (let i = 0; i < count; i++) {
      const entity = entities[i];
      const rank = ties.rankOf(entity) + 2 ** 31;
      const ignoresDepth = Number(!context.testsDepth(entity));
      if (ranks.words[entity * 4] === rank && ranks.words[entity * 4 + 1] === ignoresDepth) continue;
      ranks.touch(entity, entity + 1);
      ranks.words[entity * 4] = rank;
      ranks.words[entity * 4 + 1] = ignoresDepth;
    }
  }

  /** Unless it must be in order, it is in whatever order takes the fewest draws. */
  function sequenceOf(queue: Queue, inOrder: boolean): Sequence {
    const old = prepared.get(queue);
    if (old?.revision === queue.revision && old.inOrder === inOrder) return old.sequence;
    const sequence = old?.sequence ?? createSequence();
    copyQueue(sequence.queue, queue);
    if (!inOrder) renderer.group(sequence.queue);
    ties.gatherShells(sequence.queue);
    writeRanks(queue);
    prepared.set(queue, { sequence, revision: queue.revision, inOrder });
    return sequence;
  }

  return {
    takes({ entities, count }) {
      for (let i = 0; i < count; i++) {
        const entity = entities[i];
        const { depthWrite } = renderer.states[scene.drawables.states[entity]];
        if (depthWrite || context.blendOf(entity) === 'custom' || context.bends(entity)) return false;
      }
      return true;
    },
    draw(painter, queue, features, clipPlanes = NO_CLIP) {
      const scissor = findRegion(region, scene, painter.view, queue);
      if (scissor.width * scissor.height === 0) return;
      const { fragments, spilled, layers } = listsOf(painter)!.draw(painter, scissor, (target, uniforms, inOrder) => {
        const sequence = sequencer.pack(painter, sequenceOf(queue, inOrder), features, !inOrder);
        sequencer.draw(painter, sequence, passFor(painter), { ...uniforms, ranks, clipPlanes }, { target, scissor });
      });
      painter.target();
      painter.scissor();
      stats.fragments += fragments;
      stats.approximatedFragments += spilled;
      stats.layers = Math.max(stats.layers, layers);
      if (spilled === 0) return;
      stats.approximated += queue.count;
      stats.approximatedLayers = Math.max(
        stats.approximatedLayers,
        Math.ceil(spilled / scissor.width / scissor.height),
      );
    },
    rehearse(painter, queue) {
      shells.rehearse(painter, painter.batch(queue), passFor(painter), true);
      listsOf(painter)!.rehearse(painter);
    },
  };
}

const listers = new WeakMap<object, Lister>();

/** For `FragmentLists.lister`. A back end passes it in, so that a game on WebGL2 does not carry it. */
export const listerFor = (context: object): Lister =>
  listers.get(context) ?? listers.set(context, create(context as PixelContext)).get(context)!;
