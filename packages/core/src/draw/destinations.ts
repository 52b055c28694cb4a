import type { CameraView } from '../camera/cameras.ts';
import type { Device } from '../gpu/device.ts';
import { type Attachments, CANVAS, type Target } from '../gpu/framebuffers.ts';
import { type Image, type ImageFormat, type ImageSpec, SMOOTH } from '../gpu/images.ts';
import { type View, createView } from '../scene/view.ts';
import type { Warn } from '../support/errors.ts';
import { toLinear } from '../support/srgb.ts';
import type { Textures } from '../texture/textures.ts';
import { untreated } from '../texture/variants.ts';
import { CLAMP } from './bounds.ts';
import type { OwnPainter } from './painter.ts';
import { PRESENT, pictureFormat } from './present.ts';
import { createQualities, drawCoarsely } from './quality.ts';
import type { Scratch } from './scratch.ts';

/**
 * Where pictures end up. The canvas and render targets alike are drawn in images of our own and then copied, so that
 * they come out the same and a pass can always read depth. Only a host's framebuffer is drawn into directly.
 */
export interface Destinations {
  beginFrame(): void;
  /** Readies the view's part of its destination, and calls `draw` with what to draw into. `isLast` is as below. */
  open(view: CameraView, isLast: boolean, draw: (picture: Target) => void): void;
  /** What a camera's picture is made of. */
  specOf(view: CameraView): { format: ImageFormat; samples: number };
  /** Clears a view's part of a picture to a straight colour. */
  clear(view: View, picture: Target, color: readonly number[]): void;
  /** Has `present` show this image in place of the picture that is open. */
  replace(finished: Image): void;
  /** Shows what has been drawn for a render target, or with 0, for the canvas. `isLast` if no camera will add to it. */
  present(target: number, isLast: boolean): void;
  /** Makes the picture that is being worked on cheaper, unless the refused image is larger than it. */
  stepDown(refused: ImageSpec): boolean;
}

export interface DestinationParts {
  device: Device;
  painter: OwnPainter;
  scratch: Scratch;
  textures: Textures;
  warn: Warn;
  antialias: boolean;
  linearBlending: boolean;
  isHdr(): boolean;
  clearColor: readonly number[];
}

export function createDestinations(parts: DestinationParts): Destinations {
  const { device, painter, scratch, textures, warn, antialias, linearBlending, isHdr, clearColor } = parts;
  const opened = new Map<number, Attachments>();
  const qualities = createQualities(device, antialias, isHdr, warn);
  const whole = createView();
  let current = 0;

  const textureOf = (target: number): Image | undefined =>
    target ? textures.variantOf(textures.registry.items[target]!, untreated).page.upload() : undefined;

  function wholeOf(target: number): View {
    const size = textures.registry.items[target]?.format ?? device.screen();
    whole.viewport.width = whole.width = size.width;
    whole.viewport.height = whole.height = size.height;
    return whole;
  }

  function clear(view: View, picture: Target, [r, g, b, a]: readonly number[], color: boolean): void {
    const premultiplied = [r, g, b].map((channel) => (linearBlending ? toLinear(channel) : channel) * a);
    painter.begin(view, picture);
    painter.clear({ color: color ? [...premultiplied, a] : undefined, depth: 1, stencil: 0 });
  }

  function pictureSpec(target: number): Pick<ImageSpec, 'width' | 'height' | 'samples'> {
    const { width, height } = wholeOf(target);
    const { samples, coarseness } = qualities.of(target, whole);
    return { width: Math.ceil(width / coarseness), height: Math.ceil(height / coarseness), samples };
  }

  /** A target's texture gets its memory first. If it has had to shrink, a finer picture would be wasted on it. */
  function fitToTexture(target: number): void {
    const texture = textureOf(target);
    if (!texture) return;
    const shrinking = Math.max(wholeOf(target).width / texture.width, whole.height / texture.height);
    while (qualities.of(target, whole).coarseness * 2 <= shrinking) qualities.lower(target, whole);
  }

  function allocate(target: number, background: readonly number[]): Attachments {
    fitToTexture(target);
    const size = pictureSpec(target);
    const format = pictureFormat(linearBlending, isHdr());
    const picture = {
      colors: [scratch.get(`picture ${target}`, { format, ...size, ...(size.samples === 1 && { sampling: SMOOTH }) })],
      depth: scratch.get('depth', { format: 'depth-stencil', ...size }),
    };
    opened.set(target, picture);
    clear(whole, picture, background, true);
    return picture;
  }

  function pictureFor(view: CameraView): Attachments {
    const coversAll = view.viewport.width === view.width && view.viewport.height === view.height;
    if (coversAll && !opened.has(view.target)) return allocate(view.target, view.clears ? view.background : clearColor);
    const picture = opened.get(view.target) ?? allocate(view.target, clearColor);
    clear(view, picture, view.background, view.clears);
    return picture;
  }

  return {
    beginFrame: () => opened.clear(),
    open(view, isLast, draw) {
      current = view.target;
      if (device.host && !view.target) return draw({ foreign: device.host.framebuffer });
      fitToTexture(view.target);
      drawCoarsely(view, qualities.of(view.target, view).coarseness, () => {
        const picture = pictureFor(view);
        draw(picture);
        // A render target keeps its light, for the camera that looks at it.
        if (!isHdr() || view.target || opened.get(0) !== picture) return;
        painter.begin(view, picture);
        if (painter.samples > 1 || !isLast) painter.fill(CLAMP);
      });
    },
    specOf: (view) => ({
      format: pictureFormat(linearBlending, isHdr()),
      samples: qualities.of(view.target, view).samples,
    }),

    clear: (view, picture, color) => clear(view, picture, color, true),

    replace: (finished) => void opened.set(current, { colors: [finished] }),
    present(target, isLast) {
      if (!target && (device.isHosted || !device.screen().width)) return;
      current = target;
      const picture = opened.get(target) ?? allocate(target, clearColor);
      painter.begin(wholeOf(target), picture);
      const { coarseness } = qualities.of(target, whole);
      // Each camera clears its own depth.
      painter.discard({ depth: picture.depth });
      if (!target && painter.picture!.format === 'rgba8' && coarseness === 1) {
        device.gpu.framebuffers.copy(picture, CANVAS, whole.viewport, 'color');
        return painter.discard({ colors: picture.colors });
      }

      const source = painter.samples > 1 ? painter.copyColor() : painter.picture;
      if (isLast && source !== painter.picture) painter.discard({ colors: picture.colors });
      const texture = textureOf(target);
      const { width, height } = texture ?? whole;
      const scale = [whole.width / width / coarseness, whole.height / height / coarseness];
      Object.assign(whole.viewport, { width, height });
      painter.begin(whole, texture ? { colors: [texture] } : CANVAS);
      painter.fill(PRESENT, { source, flips: target !== 0, scale, height });
      if (texture && texture.levels! > 1) device.gpu.images.generateMipmaps(texture);
    },
    stepDown(refused) {
      const { width, height } = pictureSpec(current);
      const helps = refused.width <= width && refused.height <= height;
      if (helps) qualities.lower(current, whole);
      return helps;
    },
  };
}
