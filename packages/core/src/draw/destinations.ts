import type { CameraView } from '../camera/cameras.ts';
import { type View, createView } from '../camera/view.ts';
import type { Device } from '../gpu/device.ts';
import { type Attachments, CANVAS, type Target } from '../gpu/framebuffers.ts';
import type { Image, ImageSpec } from '../gpu/images.ts';
import type { Warn } from '../support/errors.ts';
import type { Textures } from '../texture/textures.ts';
import { untreated } from '../texture/variants.ts';
import type { OwnPainter } from './painter.ts';
import type { ScreenPass } from './programs.ts';
import { createQualities, drawCoarsely } from './quality.ts';
import type { Scratch } from './scratch.ts';

/**
 * Where pictures end up. The canvas and render targets alike are drawn in images of our own and then copied, so that
 * they come out the same and a pass can always read depth. Only a host's framebuffer is drawn into directly.
 */
export interface Destinations {
  beginFrame(): void;
  /** Readies the view's part of its destination, and calls `draw` with what to draw into. */
  open(view: CameraView, draw: (picture: Target) => void): void;
  /** Shows what has been drawn for a render target, or with 0, for the canvas. `isLast` if no camera will add to it. */
  present(target: number, isLast: boolean): void;
  /** Makes the picture that is being worked on cheaper, if that would make the refused image so. */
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
  clearColor: readonly number[];
}

const SMOOTH = { min: 'linear', mag: 'linear', wrapU: 'clamp', wrapV: 'clamp' } as const;

/** A texture's first row is its top, while a framebuffer's is its bottom. */
export const PRESENT: ScreenPass = {
  name: 'present',
  fragment: `
    uniform sampler2D source;
    uniform bool flips, isLinear;
    uniform float coarseness, height;
    out vec4 color;
    void main() {
      vec2 at = vec2(gl_FragCoord.x, flips ? height - gl_FragCoord.y : gl_FragCoord.y) / coarseness;
      color = coarseness > 1.0 ? textureLod(source, at / vec2(textureSize(source, 0)), 0.0) : texelFetch(source, ivec2(at), 0);
      // The page expects sRGB times alpha. Light beyond the alpha, as from an additive glow, is encoded as it is.
      float cover = max(max(color.a, 1e-6), max(color.r, max(color.g, color.b)));
      float weight = cover > color.a ? mix(toSrgb(vec3(cover)).r, cover, color.a / cover) : cover;
      if (isLinear) color.rgb = toSrgb(color.rgb / cover) * weight;
    }`,
};

const toLinear = (srgb: number): number => (srgb < 0.04045 ? srgb / 12.92 : ((srgb + 0.055) / 1.055) ** 2.4);

export function createDestinations(parts: DestinationParts): Destinations {
  const { device, painter, scratch, textures, warn, antialias, linearBlending, clearColor } = parts;
  const opened = new Map<number, Attachments>();
  const qualities = createQualities(device, antialias, warn);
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

  function allocate(target: number, background: readonly number[]): Attachments {
    // First, since it cannot step down and the picture can.
    textureOf(target);
    const size = pictureSpec(target);
    const sampling = size.width < whole.width ? { sampling: SMOOTH } : {};
    const picture = {
      colors: [scratch.get(`picture ${target}`, { format: linearBlending ? 'srgba8' : 'rgba8', ...size, ...sampling })],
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
    open(view, draw) {
      current = view.target;
      if (device.host && !view.target) return draw({ foreign: device.host.framebuffer });
      drawCoarsely(view, qualities.of(view.target, view).coarseness, () => draw(pictureFor(view)));
    },
    present(target, isLast) {
      if (!target && (device.isHosted || !device.screen().width)) return;
      current = target;
      const picture = opened.get(target) ?? allocate(target, clearColor);
      painter.begin(wholeOf(target), picture);
      const { coarseness } = qualities.of(target, whole);
      // Each camera clears its own depth.
      painter.discard({ depth: picture.depth });
      if (!target && !linearBlending && coarseness === 1) {
        device.gpu.framebuffers.copy(picture, CANVAS, whole.viewport, 'color');
        return painter.discard({ colors: picture.colors });
      }

      const source = painter.samples > 1 ? painter.copyColor() : painter.picture;
      if (isLast && source !== painter.picture) painter.discard({ colors: picture.colors });
      const texture = textureOf(target);
      painter.begin(whole, texture ? { colors: [texture] } : CANVAS);
      painter.fill(PRESENT, {
        source,
        flips: target !== 0,
        isLinear: linearBlending,
        coarseness,
        height: whole.height,
      });
      if (texture && texture.levels! > 1) device.gpu.images.generateMipmaps(texture);
    },
    stepDown(refused) {
      const { width, height } = pictureSpec(current);
      const helps = refused.width === width && refused.height === height;
      if (helps) qualities.lower(current, whole);
      return helps;
    },
  };
}
