import { type Attachments, CANVAS, type Framebuffers, type Target } from '../gpu/framebuffers.ts';
import { type Image, isMultisampled } from '../gpu/images.ts';
import type { GlImage, GlImages } from './images.ts';
import { createReadbacks } from './readback.ts';

export interface GlFramebuffers extends Framebuffers {
  /** Drops the framebuffers that hold an image. */
  forget(image: Image): void;
  cancelReadbacks(): void;
}

const idOf = (image: GlImage | undefined): number | undefined => image?.id;

const INTEGER_ZERO = new Uint32Array(4);

export function createFramebuffers(gl: WebGL2RenderingContext, { select }: GlImages): GlFramebuffers {
  const readbacks = createReadbacks(gl);
  const cache = new Map<string, { handle: WebGLFramebuffer; images: (Image | undefined)[] }>();
  const clearColor = new Float32Array(4);
  let current: Target = CANVAS;

  const depthPoint = ({ format }: Image): number =>
    format === 'depth' ? gl.DEPTH_ATTACHMENT : gl.DEPTH_STENCIL_ATTACHMENT;

  function attach(point: number, image: Image, layer: number, level: number): void {
    if (isMultisampled(image)) gl.framebufferRenderbuffer(gl.FRAMEBUFFER, point, gl.RENDERBUFFER, image.handle);
    else if (image.layers) gl.framebufferTextureLayer(gl.FRAMEBUFFER, point, image.handle, level, layer);
    else gl.framebufferTexture2D(gl.FRAMEBUFFER, point, gl.TEXTURE_2D, image.handle, level);
  }

  function handleOf(target: Target): WebGLFramebuffer | null {
    if ('foreign' in target) return target.foreign;
    const { colors = [], depth, layer = 0, depthLayer = layer, level = 0 } = target;
    const key = `${colors.map(idOf)} ${idOf(depth)} ${layer} ${depthLayer} ${level}`;
    if (!cache.has(key)) {
      const handle = gl.createFramebuffer();
      gl.bindFramebuffer(gl.FRAMEBUFFER, handle);
      colors.forEach((image, i) => attach(gl.COLOR_ATTACHMENT0 + i, image, layer, level));
      if (depth) attach(depthPoint(depth), depth, depthLayer, level);
      gl.drawBuffers(colors.length ? colors.map((_, i) => gl.COLOR_ATTACHMENT0 + i) : [gl.NONE]);
      cache.set(key, { handle, images: [...colors, depth] });
    }
    return cache.get(key)!.handle;
  }

  function bind(target: Target): void {
    gl.bindFramebuffer(gl.FRAMEBUFFER, handleOf((current = target)));
  }

  const holdsWords = (i: number): boolean => 'colors' in current && !!current.colors?.[i]?.format.endsWith('ui');

  function clearColors(color: ArrayLike<number>): void {
    const colors = 'foreign' in current ? [undefined] : (current.colors ?? []);
    clearColor.set(color);
    gl.colorMask(true, true, true, true);
    colors.forEach((_, i) => {
      if (holdsWords(i)) gl.clearBufferuiv(gl.COLOR, i, INTEGER_ZERO);
      else gl.clearBufferfv(gl.COLOR, i, clearColor);
    });
  }

  return {
    bind,
    viewport: ({ x, y, width, height }) => gl.viewport(x, y, width, height),
    scissor({ x, y, width, height }) {
      gl.enable(gl.SCISSOR_TEST);
      gl.scissor(x, y, width, height);
    },
    // A clear obeys the write masks that the last draw left, so they are opened first.
    clear({ color, depth, stencil }) {
      if (color) clearColors(color);
      gl.depthMask(true);
      gl.stencilMask(0xff);
      if (depth !== undefined && stencil !== undefined) gl.clearBufferfi(gl.DEPTH_STENCIL, 0, depth, stencil);
      else if (depth !== undefined) gl.clearBufferfv(gl.DEPTH, 0, [depth]);
      else if (stencil !== undefined) gl.clearBufferiv(gl.STENCIL, 0, [stencil]);
    },
    copy(from, to, { x, y, width, height }, what) {
      if ('foreign' in from && !from.foreign) {
        // A blit from a multisampled canvas needs its exact format, which WebGL does not tell.
        gl.bindFramebuffer(gl.FRAMEBUFFER, null);
        gl.copyTexSubImage2D(select((to as Attachments).colors![0]), 0, x, y, x, y, width, height);
        return bind(current);
      }
      const [source, destination] = [handleOf(from), handleOf(to)];
      const mask = what === 'color' ? gl.COLOR_BUFFER_BIT : gl.DEPTH_BUFFER_BIT;
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, source);
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, destination);
      gl.disable(gl.SCISSOR_TEST);
      gl.blitFramebuffer(x, y, x + width, y + height, x, y, x + width, y + height, mask, gl.NEAREST);
      gl.enable(gl.SCISSOR_TEST);
      bind(current);
    },
    // Unlike a blit, this is a plain copy of memory.
    copyLevel(from, to, layer = 0, level = 0) {
      gl.bindFramebuffer(gl.FRAMEBUFFER, handleOf({ colors: [from] }));
      if (to.layers) gl.copyTexSubImage3D(select(to), level, 0, 0, layer, 0, 0, from.width, from.height);
      else gl.copyTexSubImage2D(select(to), level, 0, 0, 0, 0, from.width, from.height);
      bind(current);
    },
    // Whole levels are blitted under a scissor, so that the texels lie alike whatever the rectangle.
    shrink(image, { x, y, width, height }, lastLevel) {
      const sizeAt = (level: number): [number, number] => [
        Math.max(image.width >> level, 1),
        Math.max(image.height >> level, 1),
      ];
      for (let level = 1; level <= lastLevel; level++) {
        const [source, destination] = [level - 1, level].map((own) => handleOf({ colors: [image], level: own }));
        gl.bindFramebuffer(gl.READ_FRAMEBUFFER, source);
        gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, destination);
        gl.scissor((x >> level) - 1, (y >> level) - 1, (width >> level) + 3, (height >> level) + 3);
        gl.blitFramebuffer(0, 0, ...sizeAt(level - 1), 0, 0, ...sizeAt(level), gl.COLOR_BUFFER_BIT, gl.LINEAR);
      }
      bind(current);
    },
    read({ x, y, width, height }, pixels, from) {
      gl.bindFramebuffer(gl.FRAMEBUFFER, handleOf(from));
      if (pixels instanceof Uint8Array) gl.readPixels(x, y, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
      else gl.readPixels(x, y, width, height, gl.RGBA_INTEGER, gl.UNSIGNED_INT, pixels);
      bind(current);
    },
    readLater: (rect) => readbacks.start(rect, holdsWords(0)),
    cancelReadbacks: readbacks.cancelAll,
    aside(work) {
      const [target, outer, viewport] = [
        current,
        gl.getParameter(gl.FRAMEBUFFER_BINDING),
        gl.getParameter(gl.VIEWPORT),
      ];
      gl.disable(gl.SCISSOR_TEST);
      current = CANVAS;
      try {
        work();
      } finally {
        current = target;
        gl.bindFramebuffer(gl.FRAMEBUFFER, outer);
        gl.viewport(...(viewport as [number, number, number, number]));
        gl.enable(gl.SCISSOR_TEST);
      }
    },
    // A store is saved only by a call on the framebuffer that is being drawn into, so that one is used if it has them.
    discard(images) {
      const { colors = [], depth } = images;
      const bound = 'foreign' in current ? {} : current;
      const isBound = colors.every((image) => bound.colors?.includes(image)) && (!depth || depth === bound.depth);
      const holder = isBound ? bound : images;
      const points = colors.map((image) => gl.COLOR_ATTACHMENT0 + holder.colors!.indexOf(image));
      if (depth) points.push(depthPoint(depth));
      if (points.length === 0) return;
      if (!isBound) gl.bindFramebuffer(gl.FRAMEBUFFER, handleOf(images));
      gl.invalidateFramebuffer(gl.FRAMEBUFFER, points);
      if (!isBound) bind(current);
    },
    forget(image) {
      for (const [key, { handle, images }] of cache) {
        if (!images.includes(image)) continue;
        gl.deleteFramebuffer(handle);
        cache.delete(key);
      }
      if (!('foreign' in current) && [current.depth, ...(current.colors ?? [])].includes(image)) current = CANVAS;
    },
  };
}
