import type { Image, Painter, PluginContext, Rect, Uniforms, View } from '@pellucid/core/plugin';
import { standInImage } from '../screen/private-depth.ts';
import { edgesOf } from '../screen/region.ts';
import { emptyOutline, widenOutline } from '../shape/outline.ts';
import { MAX_COPIES, type Step } from './step.ts';

/** The copy of the picture that glass reads, and the scene's depth beside it. */
export interface Backdrop {
  /** Says that the picture may have changed anywhere. */
  forget(): void;
  /** Says where a step has changed it. */
  outdate(step: Step): void;
  /** Brings up to date all that a step reads, and sets the uniforms that say where that is. */
  copyFor(painter: Painter, step: Step, uniforms: Uniforms): Image;
}

/** Fills `rect` with the pixels that an outline touches. */
export function rectOfOutline(rect: Rect, outlines: Float32Array, at: number, { viewport }: View): Rect {
  const left = Math.floor(outlines[at * 4]);
  const bottom = Math.floor(outlines[at * 4 + 1]);
  rect.x = viewport.x + left;
  rect.y = viewport.y + bottom;
  rect.width = Math.max(Math.ceil(outlines[at * 4 + 2]) - left, 0);
  rect.height = Math.max(Math.ceil(outlines[at * 4 + 3]) - bottom, 0);
  return rect;
}

const holds = (outer: Float32Array, a: number, inner: Float32Array, b: number): boolean =>
  outer[a * 4] <= inner[b * 4] &&
  outer[a * 4 + 1] <= inner[b * 4 + 1] &&
  outer[a * 4 + 2] >= inner[b * 4 + 2] &&
  outer[a * 4 + 3] >= inner[b * 4 + 3];

export function createBackdrop({ warn }: PluginContext): Backdrop {
  /** The copy is right in `held`, but for what lies in `stale`. */
  const [held, stale, wanted] = [0, 0, 0].map(() => new Float32Array(4));
  const rect = { x: 0, y: 0, width: 0, height: 0 };
  const copiedRects = new Float32Array(MAX_COPIES * 4);
  let depth: Image | undefined;

  function copy(painter: Painter, reaches: Float32Array, at: number): Image {
    const isHeld = holds(held, 0, reaches, at);
    for (let k = 0; k < 4; k++) {
      const edge = reaches[at * 4 + k];
      wanted[k] = !isHeld
        ? edge
        : k < 2
          ? Math.max(edge, Math.min(stale[k], 1e6))
          : Math.min(edge, Math.max(stale[k], 0));
    }
    if (!isHeld) held.set(wanted);
    if (!isHeld || holds(reaches, at, stale, 0)) emptyOutline(stale, 0);
    copiedRects.set(edgesOf(rectOfOutline(rect, reaches, at, painter.view)), at * 4);
    rectOfOutline(rect, wanted, 0, painter.view);
    if (!isHeld) depth = painter.sceneDepth(rect);
    return painter.copyColor(rect);
  }

  return {
    forget() {
      emptyOutline(held, 0);
      emptyOutline(stale, 0);
    },
    outdate: (step) => widenOutline(stale, 0, step.outline, 0),
    copyFor(painter, { reaches, reachCount }, uniforms) {
      uniforms.copiedRects = copiedRects.fill(0);
      let image = copy(painter, reaches, 0);
      for (let at = 1; at < reachCount; at++) image = copy(painter, reaches, at);
      if (!depth) {
        warn(
          'glass depth',
          "Without the host's depthTexture, glass also bends what is in front of it. Give the engine one.",
        );
      }
      uniforms.viewportRect = edgesOf(painter.view.viewport);
      uniforms.solidDepth = depth ?? standInImage(painter);
      uniforms.hasSolidDepth = depth !== undefined;
      return image;
    },
  };
}
