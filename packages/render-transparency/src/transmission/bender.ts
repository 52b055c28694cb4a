import type { Attachments, Image, MeshPass, Painter, Queue, Rect, Uniforms, View } from '@pellucid/core/plugin';
import { privateDepth, standInImage, standInWords } from '../screen/private-depth.ts';
import { edgesOf } from '../screen/region.ts';
import type { Sequencer } from '../shells/sequence.ts';
import { type Backdrop, rectOfOutline } from './backdrop.ts';
import { OWN_LAYER, PASSED_LAYER } from './drawn-layers.ts';
import { type GlassFacts, Needs } from './needs.ts';
import { AROUND_GLASS, BACK_WALLS, BEHIND_GLASS, Blending, FRONT_WALLS, bendPassFor } from './passes.ts';
import { blurMarginOf } from './reach.ts';
import { MAX_COPIES, type Step } from './step.ts';
import { BODY_VECTORS, MAX_WINDOWS, WINDOW_VECTORS, isWindowBox } from './window-shader.ts';

/** How a technique wants its meshes blended onto the picture. */
export interface Order {
  pass: MeshPass | undefined;
  /** Glass adds its own. */
  uniforms: Uniforms;
  scissor: Rect | undefined;
  isOneLayer: boolean;
}

/** Draws a step of glass that bends or blurs. It leaves the painter on the picture. */
export type Bender = (painter: Painter, step: Step, order: Order) => void;

const SMOOTH = { min: 'linear', mag: 'linear', wrapU: 'clamp', wrapV: 'clamp' } as const;
const NO_WINDOWS = {
  windowCount: 0,
  windows: new Float32Array(MAX_WINDOWS * WINDOW_VECTORS * 4),
  bodies: new Float32Array(BODY_VECTORS * 4),
};
const EMPTY = { color: [0, 0, 0, 0], depth: 1 };

/** Its window depth. */
function windowDepthOf(depth: number, { projection: p }: View): number {
  return ((p[14] - p[10] * depth) / (p[15] - p[11] * depth)) * 0.5 + 0.5;
}

function needsWalls({ picture, view: { uniforms } }: Painter, { entities, count }: Queue): boolean {
  const windows = picture && uniforms.windowCount ? (uniforms.windows as Float32Array) : undefined;
  for (let i = 0; i < count; i++) if (!isWindowBox(windows, entities[i])) return true;
  return false;
}

export function createBender(facts: GlassFacts, sequencer: Sequencer, backdrop: Backdrop): Bender {
  const rect = { x: 0, y: 0, width: 0, height: 0 };

  function aim(painter: Painter, target: Attachments | undefined, scissor: Rect | undefined) {
    painter.target(target);
    painter.scissor(scissor);
    return { target, scissor };
  }

  function noteDrawnLayers(painter: Painter, step: Step, { pass, uniforms }: Order): Image {
    const image = painter.image('drawn layers', { format: 'rgba8' });
    const setting = aim(painter, { colors: [image] }, rectOfOutline(rect, step.reaches, MAX_COPIES, painter.view));
    painter.fill(PASSED_LAYER, uniforms);
    for (const part of step.parts) sequencer.draw(painter, part, OWN_LAYER(pass), uniforms, setting);
    return image;
  }

  function frost(painter: Painter, step: Step, { pass, uniforms, isOneLayer }: Order, sharp: Image): Image {
    const { view } = painter;
    const levels = Math.floor(Math.log2(Math.min(view.width, view.height))) + 1;
    const image = painter.image('frosted', { format: sharp.format, levels, sampling: SMOOTH });
    // The nearest wall counts, or a vase's far one would paint out what stands inside it.
    const depth = step.overlapsItself && !isOneLayer && { depth: painter.image('wall depth', { format: 'depth' }) };
    const setting = aim(painter, { colors: [image], ...depth }, rectOfOutline(rect, step.roughReach, 0, view));
    if (depth) painter.clear({ depth: 1 });
    uniforms.deepestLevel = Math.min(Math.max(Math.log2(step.blur), 0), levels - 1);
    Object.assign(uniforms, { backdrop: sharp, fillRadius: blurMarginOf(step.blur) });
    painter.fill(AROUND_GLASS, { ...uniforms, farthest: Math.min(windowDepthOf(step.farthest, view), 1) });
    for (const part of step.rough) sequencer.draw(painter, part, BEHIND_GLASS(pass), uniforms, setting);
    painter.target();
    painter.makeMipmaps(image, rect, Math.ceil(uniforms.deepestLevel));
    return image;
  }

  function findWalls(painter: Painter, step: Step, { pass, uniforms }: Order): Image {
    const depth = painter.image('wall depth', { format: 'depth' });
    const fronts = painter.image('front walls', { format: 'rgba8' });
    const walls = painter.image('back walls', { format: 'rg32ui' });
    uniforms.wallRect = edgesOf(rectOfOutline(rect, step.outline, 0, painter.view));
    const forFronts = aim(painter, { colors: [fronts], depth }, rect);
    painter.clear(EMPTY);
    for (const part of step.parts) sequencer.draw(painter, part, FRONT_WALLS(pass), uniforms, forFronts);
    aim(painter, { colors: [walls], depth }, rect);
    painter.clear(EMPTY);
    // Straight to the painter, since a shell would hide them.
    painter.draw(painter.batch(step.walls.queue, 0, step.walls.queue.count, step.walls.faces), BACK_WALLS, { fronts });
    painter.discard({ depth });
    return walls;
  }

  /** Each fragment hides what it has bent, so of a mesh's own surfaces the nearest must win. */
  function ownDepthFor(painter: Painter, step: Step, { isOneLayer }: Order): Attachments | undefined {
    if (isOneLayer || !step.overlapsItself || !painter.picture) return undefined;
    painter.scissor(rectOfOutline(rect, step.outline, 0, painter.view));
    return { colors: [painter.picture], depth: privateDepth(painter, painter.samples, 'glass depth') };
  }

  return (painter, step, order) => {
    const { uniforms, scissor } = order;
    const sharp = backdrop.copyFor(painter, step, uniforms);
    uniforms.hasDrawnLayers = uniforms.passedBorder !== undefined;
    uniforms.drawnLayers = uniforms.hasDrawnLayers ? noteDrawnLayers(painter, step, order) : standInImage(painter);
    uniforms.deepestLevel = 0;
    uniforms.wallRect = uniforms.viewportRect;
    const frosted = step.blur > 0 ? frost(painter, step, order, sharp) : sharp;
    // A host's things inside a box are in no inner view, and only looking for its walls would find them.
    uniforms.knowsBoxes = painter.picture !== undefined;
    if (needsWalls(painter, step.walls.queue)) uniforms.walls = findWalls(painter, step, order);
    else if (facts.allNeeds & Needs.walls) uniforms.walls = standInWords(painter);

    if (!painter.view.uniforms.windowCount && facts.allNeeds & Needs.walls)
      Object.assign(uniforms, NO_WINDOWS, {
        bodies: painter.view.uniforms.bodies ?? NO_WINDOWS.bodies,
        innerPicture: standInImage(painter),
        innerGuide: standInImage(painter),
      });
    const setting = aim(painter, ownDepthFor(painter, step, order), scissor);
    const depthState = setting.target && { depthWrite: true };
    const pass = bendPassFor(facts.allNeeds)(order.pass);
    for (const blending of painter.view.hasOpaqueBackground ? [Blending.over] : [Blending.erase, Blending.add]) {
      const state = { ...blending, ...depthState };
      uniforms.erases = blending === Blending.erase;
      for (const part of step.parts) {
        uniforms.backdrop = step.rough.includes(part) ? frosted : sharp;
        sequencer.draw(painter, part, pass, uniforms, { ...setting, state });
      }
    }
    painter.target();
  };
}
