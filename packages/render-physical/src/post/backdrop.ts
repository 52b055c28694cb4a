import { LINEAR_OUTPUT, POST_HEAD, fromLinear, toLinear } from '@pellucid/core/plugin';
import type { Image, Painter, ScreenPass, Uniforms } from '@pellucid/core/plugin';

/**
 * The backdrop is what a camera draws over: its clear colour, or an earlier camera's picture. It must come out of tone
 * mapping as it went in. Clearing to the curve's inverse would not do: some colours have none, and white's is so bright
 * that smoke vanishes in front of it.
 *
 * So the backdrop keeps its colour, for glass and filters to work on, but gives up its alpha. The picture's alpha then
 * tells how much the scene covers, sample by sample, and tone mapping puts the backdrop's own back.
 */
export interface Backdrop extends Uniforms {
  /** Premultiplied linear light, unless there is an image. */
  backdropColor: number[];
  backdropImage?: Image;
  /** What it has been multiplied by in the picture, to undo the exposure. */
  backdropScale: number;
}

/** Black stays black on every curve, and needs no care. */
export const NO_BACKDROP: Backdrop = { backdropColor: [0, 0, 0, 0], backdropScale: 1 };

const KEEP: ScreenPass = {
  name: 'keep backdrop',
  fragment: `
    uniform sampler2D source;
    out vec4 color;
    void main() { color = min(boundedTexel(texelFetch(source, ivec2(gl_FragCoord.xy), 0)), 1.0); }`,
};

const UNCOVER: ScreenPass = {
  name: 'uncover backdrop',
  fragment: `${POST_HEAD}
    uniform sampler2D backdropImage;
    uniform float backdropScale;
    void main() {
      vec4 light = lightOf(texelFetch(backdropImage, ivec2(gl_FragCoord.xy), 0));
      postColor = vec4(texelOf(vec4(light.rgb * backdropScale, light.a)).rgb, 0);
    }`,
};

const holdsFloats = ({ picture }: Painter): boolean => picture!.format === 'rgba16f';

/** Bytes have no room for it, and half floats only so much. */
const scaleFor = (painter: Painter, exposure: number): number =>
  holdsFloats(painter) ? Math.min(Math.max(1 / exposure, 1 / 256), 1e4) : 1;

/** `color` is straight sRGB with alpha. */
export function layClearColor(painter: Painter, color: number[], exposure: number): Backdrop {
  const alpha = color[3];
  const straight = color
    .slice(0, 3)
    .map((part) => toLinear(holdsFloats(painter) ? part : Math.round(part * 255) / 255));
  if (alpha === 0 || straight.every((light) => light === 0)) return NO_BACKDROP;
  // Light beyond a partial alpha would pass for a glow.
  const backdropScale = scaleFor(painter, alpha < 1 ? Math.max(exposure, 1) : exposure);
  const held = (light: number): number => (painter.view.features & LINEAR_OUTPUT ? light : fromLinear(light));
  painter.clear({ color: [...straight.map((light) => held(light * backdropScale) * alpha), 0] });
  painter.view.hasOpaqueBackground = false;
  return { backdropColor: [...straight.map((light) => light * alpha), alpha], backdropScale };
}

export function layEarlierPicture(painter: Painter, exposure: number): Backdrop {
  const source = painter.copyColor();
  const backdropImage = painter.image('backdrop', { format: source.format });
  const backdrop = { ...NO_BACKDROP, backdropImage, backdropScale: scaleFor(painter, exposure) };
  painter.target({ colors: [backdropImage] });
  painter.fill(KEEP, { source });
  painter.target();
  painter.fill(UNCOVER, backdrop);
  return backdrop;
}
