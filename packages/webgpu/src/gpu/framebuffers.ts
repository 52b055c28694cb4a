import type { Attachments, Framebuffers, Target } from '@pellucid/core/backend';
import type { Rect } from '@pellucid/core/plugin';
import { type Blits, wholeOf } from './blits.ts';
import type { Parts } from './parts.ts';
import type { Fill, Reader, Rows } from './reader.ts';
import type { Screen } from './screen.ts';
import type { Surface } from './surface.ts';
import { FORMATS, type Texture, hasStencil, textureOf } from './texture.ts';

/** Where the next draw goes. */
export interface Aim {
  target: Target;
  /** Found when it is first needed, since much is bound and never drawn into. */
  surface: Surface | undefined;
  viewport: Rect;
  scissor: Rect | undefined;
}

export interface OwnFramebuffers extends Framebuffers {
  readonly aim: Readonly<Aim>;
  surface(): Surface;
}

/** A target whose depth a shader may read while it is tested. */
export interface FixedDepth extends Attachments {
  isDepthFixed: true;
}

const ROW_STEP = 256;

const covers = ({ x, y, width, height }: Rect, size: Pick<Rect, 'width' | 'height'>): boolean =>
  x <= 0 && y <= 0 && x + width >= size.width && y + height >= size.height;

function within({ x, y, width, height }: Rect, ...textures: Texture[]): Rect {
  const [left, bottom] = [Math.max(x, 0), Math.max(y, 0)];
  const right = Math.min(x + width, ...textures.map((texture) => texture.width));
  const top = Math.min(y + height, ...textures.map((texture) => texture.height));
  return { x: left, y: bottom, width: Math.max(right - left, 0), height: Math.max(top - bottom, 0) };
}

export function createFramebuffers(
  { recorder, surfaceOf }: Parts,
  screen: Screen,
  blits: Blits,
  reader: Reader,
): OwnFramebuffers {
  const aim: Aim = {
    target: {},
    surface: undefined,
    viewport: { x: 0, y: 0, width: 0, height: 0 },
    scissor: undefined,
  };

  const imagesOf = (target: Target, willChange: boolean): Attachments =>
    'foreign' in target ? { colors: [screen.image(willChange)] } : target;

  function surfaceFor(target: Target): Surface {
    const { colors = [], depth, ...options } = imagesOf(target, true);
    return surfaceOf(colors.map(textureOf), { ...options, depth: depth && textureOf(depth) });
  }

  function copyTexels(from: Texture, to: Texture, { x, y, width, height }: Rect, layer = 0, mipLevel = 0): void {
    const destination = { texture: to.gpu, origin: [x, y, layer], mipLevel };
    recorder.encoder().copyTextureToTexture({ texture: from.gpu, origin: [x, y] }, destination, [width, height]);
    recorder.use(from);
    recorder.use(to);
  }

  function copyColor(from: Texture, to: Texture, rect: Rect): void {
    const isAlike = from.format === to.format && to.samples === 1;
    if (isAlike && from.samples === 1) return copyTexels(from, to, within(rect, from, to));
    if (!(isAlike && covers(rect, from) && covers(wholeOf(from), to) && covers(wholeOf(to), from)))
      return blits.copy(from, surfaceOf([to]), rect);
    // A pass can resolve as it ends, but not into a texture that its draws may read.
    if (recorder.isPending(to)) recorder.encoder();
    const { pass } = recorder;
    (pass?.surface.colors[0] === from && !pass.resolvesTo ? pass : recorder.passOn(surfaceOf([from]))).resolvesTo = to;
    recorder.use(to);
  }

  function reading({ x, y, width, height }: Rect, from: Target): [Rows, Fill] {
    const [image] = imagesOf(from, false).colors!;
    const rowBytes = width * FORMATS[image.format][1];
    const stride = Math.ceil(rowBytes / ROW_STEP) * ROW_STEP;
    const fill: Fill = (encoder, buffer) => {
      encoder.copyTextureToBuffer({ texture: textureOf(image).gpu, origin: [x, y] }, { buffer, bytesPerRow: stride }, [
        width,
        height,
      ]);
      recorder.use(textureOf(image));
    };
    return [{ rows: height, rowBytes, stride }, fill];
  }

  const framebuffers: OwnFramebuffers = {
    aim,
    surface: () => (aim.surface ??= surfaceFor(aim.target)),
    bind: (target) => void Object.assign(aim, { target, surface: undefined }),
    viewport: (rect) => void (aim.viewport = { ...rect }),
    scissor: (rect) => void (aim.scissor = { ...rect }),
    clear({ color, depth, stencil }) {
      const surface = framebuffers.surface();
      const values = {
        color: color && surface.colors.length > 0 ? Array.from(color) : undefined,
        depth: surface.depth && depth,
        stencil: surface.depth && hasStencil(surface.depth.format) ? stencil : undefined,
      };
      const { clears, count } = recorder.passOn(surface);
      const rect = aim.scissor ?? wholeOf(surface);
      if (count > 0 || !covers(rect, surface)) return blits.clear(surface, rect, values);
      for (const [name, value] of Object.entries(values))
        if (value !== undefined) Object.assign(clears, { [name]: value });
    },
    copy(from, to, rect, what) {
      const [source, destination] = [imagesOf(from, false), imagesOf(to, true)];
      if (what === 'color') return copyColor(textureOf(source.colors![0]), textureOf(destination.colors![0]), rect);
      blits.copy(textureOf(source.depth!), surfaceFor({ depth: destination.depth }), rect);
    },
    copyLevel(from, to, layer, level) {
      const [source, destination] = [textureOf(from), textureOf(to)];
      if (source.format === destination.format) copyTexels(source, destination, wholeOf(from), layer, level);
      else blits.copy(source, surfaceOf([destination], { layer, level }), wholeOf(from));
    },
    shrink(image, { x, y, width, height }, lastLevel) {
      for (let level = 1; level <= lastLevel; level++) {
        const rect = {
          x: (x >> level) - 1,
          y: (y >> level) - 1,
          width: (width >> level) + 3,
          height: (height >> level) + 3,
        };
        blits.halve(textureOf(image), level, 0, rect);
      }
    },
    read: (rect, pixels, from) => reader.now(...reading(rect, from), pixels),
    readLater: (rect) => reader.later(...reading(rect, aim.target)),
    discard({ colors = [], depth }) {
      const { pass } = recorder;
      for (const texture of [...colors, ...(depth ? [depth] : [])].map(textureOf))
        if (pass?.surface.depth === texture || pass?.surface.colors.includes(texture)) pass.discarded.add(texture);
    },
    aside(work) {
      const outer = { ...aim };
      aim.scissor = undefined;
      try {
        work();
      } finally {
        Object.assign(aim, outer);
      }
    },
  };
  return framebuffers;
}
