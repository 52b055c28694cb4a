import type { Image, MeshPass, Painter, Queue, Rect, Uniforms } from '@pellucid/core/plugin';
import { NEAR_ORIGIN } from '../../screen/layer-depth.ts';
import { standInImage } from '../../screen/private-depth.ts';
import { edgesOf } from '../../screen/region.ts';
import type { Sequence } from '../../shells/sequence.ts';
import { type PixelContext, rehearseCounting } from '../pixel-context.ts';
import { BLEND_CLIPPED_SLAB, BLEND_SLAB, CLIPPED, FIND_BORDER, FIND_PLAIN_BORDER } from './passes.ts';
import { type Members, type Peeling, hasTail, isApproximate, startsSequence } from './peeling.ts';
import { NO_IMAGE, scheduleSlabs } from './schedule.ts';

export interface Peeler {
  /** Draws a peeling whose slabs have been filled. `features` are given to all its meshes, so that they share shaders. */
  draw(painter: Painter, peeling: Peeling, features: number): void;
  rehearse(painter: Painter, queue: Queue, mayClip: boolean): void;
}

const NOWHERE: Rect = { x: 0, y: 0, width: 0, height: 0 };
const FARTHEST = { depth: 1 };

function sequenceOf(members: Members, slab: number): Sequence {
  while (!startsSequence(members, slab)) slab--;
  return members.sequences[slab];
}

/**
 * Under MSAA two triangles of one surface share the pixels of their edge, at depths that differ a little. Glass would
 * see its own seam in the slab behind, so its borders lie a pixel farther: a constant, by depth, and by slope.
 */
function seamSlackOf({ view, samples }: Painter, { hasLenses }: Peeling): number[] {
  if (!hasLenses || samples === 1) return [0, 0, 0];
  const pixel = 2 / Math.abs(view.projection[5]) / view.viewport.height;
  return view.isOrthographic ? [pixel, 0, 1] : [0, pixel, 1];
}

function create(context: PixelContext): Peeler {
  const { scene, parts, sequencer, shells, stats } = context;
  const lastSlabTable = scene.createTable(1);

  function writeLastSlabs({ queue: { entities, count }, lastSlabs }: Members): void {
    for (let i = 0; i < count; i++) {
      if (lastSlabTable.floats[entities[i] * 4] === lastSlabs[i]) continue;
      lastSlabTable.touch(entities[i], entities[i] + 1);
      lastSlabTable.floats[entities[i] * 4] = lastSlabs[i];
    }
  }

  function pack(painter: Painter, peeling: Peeling, features: number): void {
    const { intruders, crowd, borders } = peeling;
    const packOne = (sequence: Sequence, inAnyOrder = false): Sequence =>
      sequencer.pack(painter, sequence, features, inAnyOrder);
    for (let slab = 0; slab < borders + (hasTail(peeling) ? 0 : 1); slab++) {
      // A mesh has one surface in a slab, so the order of its faces does not show.
      if (startsSequence(intruders, slab)) packOne(intruders.sequences[slab], borders > 0);
      if (startsSequence(crowd, slab)) packOne(crowd.sequences[slab]);
    }
    if (hasTail(peeling)) packOne(peeling.tail);
  }

  function report(peeling: Peeling): void {
    const { intruders, crowd, layers, borders } = peeling;
    stats.layers = Math.max(stats.layers, layers);
    if (!isApproximate(peeling)) return;
    stats.approximatedLayers = Math.max(stats.approximatedLayers, layers - borders);
    stats.approximated += intruders.counts[borders] + crowd.counts[borders];
  }

  function rehearse(painter: Painter, queue: Queue, mayClip: boolean): void {
    const batch = painter.batch(queue);
    const blend = (pass: MeshPass): void => {
      shells.rehearse(painter, batch, pass);
      parts.effects.glass?.rehearse(painter, queue, pass);
    };
    parts.effects.glass?.rehearse(painter, queue);
    if (mayClip) blend(CLIPPED);
    for (const pass of [FIND_PLAIN_BORDER, FIND_BORDER]) shells.rehearse(painter, batch, pass, true);
    blend(BLEND_SLAB);
    if (mayClip) blend(BLEND_CLIPPED_SLAB);
    rehearseCounting(context, painter);
  }

  function draw(painter: Painter, peeling: Peeling, features: number): void {
    const { intruders, crowd, borders, rects, clipPlanes, isClipped } = peeling;
    const imageOf = (image: number): Image =>
      image === NO_IMAGE ? standInImage(painter) : painter.image(`border ${image}`, { format: 'depth' });
    const isPlain = !isClipped && Math.hypot(...painter.view.position) < NEAR_ORIGIN;
    const uniforms: Uniforms = {
      clipPlanes,
      lastSlabs: lastSlabTable,
      nearestDepth: peeling.nearest,
      seamSlack: seamSlackOf(painter, peeling),
    };

    function find(slab: number, nearImage: number, intoImage: number): void {
      const setting = { target: { depth: imageOf(intoImage) }, scissor: rects[slab + 1] };
      Object.assign(uniforms, { slab, nearBorder: imageOf(nearImage) });
      painter.target(setting.target);
      painter.scissor(setting.scissor);
      painter.clear(FARTHEST);
      sequencer.draw(
        painter,
        sequenceOf(intruders, slab),
        isPlain ? FIND_PLAIN_BORDER : FIND_BORDER,
        uniforms,
        setting,
      );
    }

    function blend(slab: number, nearImage: number, farImage: number, passedImage: number): void {
      const setting = { scissor: slab > 0 ? rects[slab] : undefined };
      const pass = borders === 0 ? (isClipped ? CLIPPED : undefined) : isClipped ? BLEND_CLIPPED_SLAB : BLEND_SLAB;
      const farRect = edgesOf(slab < borders ? rects[slab + 1] : NOWHERE);
      Object.assign(uniforms, { slab, nearBorder: imageOf(nearImage), farBorder: imageOf(farImage), farRect });
      uniforms.passedBorder = passedImage === NO_IMAGE ? undefined : imageOf(passedImage);
      if (passedImage !== NO_IMAGE) uniforms.passedRect = edgesOf(rects[slab + 2]);
      painter.target();
      painter.scissor(setting.scissor);
      if (slab === borders && hasTail(peeling)) return sequencer.draw(painter, peeling.tail, pass, uniforms, setting);
      sequencer.draw(painter, sequenceOf(intruders, slab), pass, uniforms, setting);
      sequencer.draw(painter, sequenceOf(crowd, slab), pass, uniforms, setting);
    }

    report(peeling);
    if (borders > 0) for (const members of [intruders, crowd]) writeLastSlabs(members);
    pack(painter, peeling, features);
    scheduleSlabs(borders, { find, blend }, peeling.hasLenses);
  }

  return { draw, rehearse };
}

const peelers = new WeakMap<PixelContext, Peeler>();

export const peelerOf = (context: PixelContext): Peeler =>
  peelers.get(context) ?? peelers.set(context, create(context)).get(context)!;
