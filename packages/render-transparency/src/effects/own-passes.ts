import { type DrawState, Faces, type MeshPass, copyQueue } from '@pellucid/core/plugin';
import type { Painter, PluginContext, Queue } from '@pellucid/core/plugin';
import { OUTPUT, Output } from '../flags.ts';
import type { Segment } from '../queue/segments.ts';
import { createTieOrder } from '../queue/tie-order.ts';
import { privateDepth } from '../screen/private-depth.ts';
import { createRegion, findRegion } from '../screen/region.ts';
import { AGAINST_OWN_DEPTH, PRIME_DEPTH } from '../shells/passes.ts';
import { createSequence } from '../shells/sequence.ts';
import type { Shells } from '../shells/shells.ts';
import type { GlassDrawer } from '../transmission/drawer.ts';

const KEEP_DEPTH: Partial<DrawState> = { depthWrite: false };

/** Alec Jacobson's f ("Cheap tricks for OpenGL transparency", 2012): the share of alpha that every surface gets. */
const SHARE = 0.75;

/** The first draw leaves 1 − fα of the background and the second (1 − α)/(1 − fα), which makes 1 − α together. */
const PART_OF_ALPHA: MeshPass = {
  name: 'five-pass',
  head: 'uniform bool isRemainder; out vec4 fragColor;',
  main: `
    float cover = color.a > 0.0 ? color.a : s.alpha;
    float factor = isRemainder ? ${1 - SHARE} / (1.0 - ${SHARE} * cover) : ${SHARE};
    fragColor = color * (${OUTPUT} == ${Output.custom} ? vec4(1, 1, 1, factor) : vec4(factor));`,
};

export interface OwnPasses {
  /** Draws, as a whole, a segment that needs a depth buffer of its own, and leaves the scene's as it was. */
  drawOwnPasses(painter: Painter, segment: Segment): void;
  /** Draws a queue as it stands, though it may hold members of shells. */
  drawInOrder(painter: Painter, queue: Queue): void;
}

export function createOwnPasses(context: PluginContext, shells: Shells, glass: GlassDrawer): OwnPasses {
  const { scene, warn } = context;
  const region = createRegion();
  const sequence = createSequence();
  const { sequencer } = glass;
  const ties = createTieOrder(context, shells);

  const warnOfHost = (): void =>
    warn('own depth', "In a host's framebuffer, Fade and the 'nearest' and 'five-pass' passes write to its depth.");

  /** Returns the function that makes the picture with the private depth the target. */
  function borrowDepth(painter: Painter, queue: Queue): () => void {
    const { picture } = painter;
    if (!picture) return warnOfHost;
    painter.scissor(findRegion(region, scene, painter.view, queue));
    const attachments = { colors: [picture], depth: privateDepth(painter, painter.samples, 'shell depth') };
    painter.target(attachments);
    return () => painter.target(attachments);
  }

  function drawFivePasses(painter: Painter, queue: Queue): void {
    const targetOwnDepth = borrowDepth(painter, queue);
    const isOneSided = scene.drawables.faces[queue.entities[0]] === Faces.front;
    // A host has one depth buffer, so there the mesh's own depth can be primed only after the passes that ignore it.
    if (painter.picture) painter.draw(painter.batch(queue), PRIME_DEPTH);
    for (let side = isOneSided ? 1 : 0; side < 2; side++) {
      const batch = painter.batch(queue, 0, 1, side ? Faces.front : Faces.back);
      painter.target();
      painter.draw(batch, PART_OF_ALPHA, { isRemainder: false }, KEEP_DEPTH);
      targetOwnDepth();
      if (painter.picture) painter.draw(batch, PART_OF_ALPHA, { isRemainder: true }, AGAINST_OWN_DEPTH);
    }
    if (painter.picture) return;
    const whole = painter.batch(queue);
    painter.draw(whole, PRIME_DEPTH);
    painter.draw(whole, PART_OF_ALPHA, { isRemainder: true }, AGAINST_OWN_DEPTH);
  }

  /** A mask would leave seams in a multisampled host, and a shell that is drawn whole can use the host's depth. */
  function drawInHostsDepth(painter: Painter, members: Queue): void {
    const queue = copyQueue(sequence.queue, members);
    ties.gatherShells(queue);
    let skins = 0;
    while (skins < queue.count && shells.isSkin(queue.entities[skins])) skins++;
    if (skins > 0) warnOfHost();
    const batch = painter.batch(queue, 0, skins);
    painter.draw(batch, PRIME_DEPTH);
    painter.draw(batch, undefined, undefined, AGAINST_OWN_DEPTH);
    painter.draw(painter.batch(queue, skins));
  }

  function drawInOrder(painter: Painter, queue: Queue): void {
    ties.gatherShells(copyQueue(sequence.queue, queue));
    sequencer.draw(painter, sequencer.pack(painter, sequence));
  }

  return {
    drawInOrder,
    drawOwnPasses(painter, { kind, queue }) {
      if (kind === 'five-pass' && !glass.isIn(queue)) drawFivePasses(painter, queue);
      else if (painter.picture || painter.samples === 1 || glass.isIn(queue)) drawInOrder(painter, queue);
      else drawInHostsDepth(painter, queue);
    },
  };
}
