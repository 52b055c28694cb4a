import { type DrawState, Faces, type MeshPass, NO_COLOR, append, createQueue, resetQueue } from '@pellucid/core/plugin';
import type { Painter, PluginContext, Queue } from '@pellucid/core/plugin';
import { HybridPart, OUTPUT, Output } from '../flags.ts';
import type { Segment } from '../queue/segments.ts';
import { privateDepth } from '../screen/private-depth.ts';
import { createRegion, findRegion } from '../screen/region.ts';

const DEPTH_ONLY: MeshPass = {
  name: 'depth only',
  unshaded: true,
  head: '',
  // A clear texel must not hide the surface behind it.
  main: 'if (s.opacity < 0.002) discard;',
  state: { blend: null, colorMask: NO_COLOR, depthTest: 'lequal', depthWrite: true },
};

const AGAINST_OWN_DEPTH: Partial<DrawState> = { depthTest: 'lequal', depthWrite: false };
const KEEP_DEPTH: Partial<DrawState> = { depthWrite: false };

/** Alec Jacobson's f ("Cheap tricks for OpenGL transparency", 2012): the share of alpha that every surface gets. */
const SHARE = 0.75;

/** The first draw leaves 1 − fα of the background and the second (1 − α)/(1 − fα), which makes 1 − α together. */
const PART_OF_ALPHA: MeshPass = {
  name: 'five-pass',
  head: 'uniform bool isRemainder; out vec4 fragColor;',
  main: `
    float factor = isRemainder ? ${1 - SHARE} / (1.0 - ${SHARE} * s.alpha) : ${SHARE};
    fragColor = color * (${OUTPUT} == ${Output.custom} ? vec4(1, 1, 1, factor) : vec4(factor));`,
};

/** Draws the segments that need a depth buffer of their own, and leaves the scene's as it was. */
export function createOwnPasses(
  { scene, warn }: PluginContext,
  isBlended: (entity: number) => boolean,
): (painter: Painter, segment: Segment) => void {
  const region = createRegion();
  const solids = createQueue();
  const blended = createQueue();

  /** Returns the function that makes the picture with the private depth the target. */
  function borrowDepth(painter: Painter, queue: Queue): () => void {
    const { picture } = painter;
    if (!picture) {
      warn('own depth', "In a host's framebuffer, Fade and the 'nearest' and 'five-pass' passes write to its depth.");
      return () => {};
    }
    painter.scissor(findRegion(region, scene, painter.view, queue));
    const attachments = { colors: [picture], depth: privateDepth(painter, painter.samples) };
    painter.target(attachments);
    return () => painter.target(attachments);
  }

  function drawNearest(painter: Painter, queue: Queue): void {
    const batch = painter.batch(queue);
    painter.draw(batch, DEPTH_ONLY);
    painter.draw(batch, undefined, undefined, AGAINST_OWN_DEPTH);
  }

  function drawFading(painter: Painter, { entities, count }: Queue): void {
    resetQueue(solids, 0);
    resetQueue(blended, 0);
    for (let i = 0; i < count; i++) append(isBlended(entities[i]) ? blended : solids, entities[i]);
    drawNearest(painter, solids);
    painter.draw(painter.batch(blended), undefined, { hybridPart: HybridPart.whole });
  }

  function drawFivePasses(painter: Painter, queue: Queue, targetOwnDepth: () => void): void {
    const isOneSided = scene.drawables.faces[queue.entities[0]] === Faces.front;
    // A host has one depth buffer, so there the mesh's own depth can be primed only after the passes that ignore it.
    if (painter.picture) painter.draw(painter.batch(queue), DEPTH_ONLY);
    for (let side = isOneSided ? 1 : 0; side < 2; side++) {
      const batch = painter.batch(queue, 0, 1, side ? Faces.front : Faces.back);
      painter.target();
      painter.draw(batch, PART_OF_ALPHA, { isRemainder: false }, KEEP_DEPTH);
      targetOwnDepth();
      if (painter.picture) painter.draw(batch, PART_OF_ALPHA, { isRemainder: true }, AGAINST_OWN_DEPTH);
    }
    if (painter.picture) return;
    const whole = painter.batch(queue);
    painter.draw(whole, DEPTH_ONLY);
    painter.draw(whole, PART_OF_ALPHA, { isRemainder: true }, AGAINST_OWN_DEPTH);
  }

  return (painter, { kind, queue }) => {
    const targetOwnDepth = borrowDepth(painter, queue);
    if (kind === 'five-pass') drawFivePasses(painter, queue, targetOwnDepth);
    else if (kind === 'fading') drawFading(painter, queue);
    else drawNearest(painter, queue);
  };
}
