import type { Device } from '../gpu/device.ts';
import type { DrawState } from '../gpu/draw-state.ts';
import type { Attachments, ClearValues, Readback, Target } from '../gpu/framebuffers.ts';
import { type Image, type ImageSpec, SMOOTH } from '../gpu/images.ts';
import type { Uniforms } from '../gpu/uniforms.ts';
import { type View, createView } from '../scene/view.ts';
import { COLOR_PASS, type MeshPass } from '../shader/mesh-pass.ts';
import type { Queue } from '../support/queue.ts';
import type { Rect } from '../support/rect.ts';
import type { Batches } from './batches.ts';
import type { Batch } from './batch.ts';
import type { ScreenPass } from './programs.ts';
import type { Scratch } from './scratch.ts';
import type { Submitter } from './submitter.ts';
import type { TriangleList } from './triangle-packer.ts';

/** What a pass draws with. Each pass starts on the scene's picture, with the whole viewport open. */
export interface Painter {
  readonly view: View;
  /** How many samples a pixel of the picture has. */
  readonly samples: number;
  /** The picture's colour image, to draw into with another depth image. Undefined for a host's framebuffer. */
  readonly picture: Image | undefined;
  /** Whether the device can do what a WebGL extension of this name offers, on any back end. It is switched on if so. */
  supports(extension: string): boolean;
  /** Something that only some back ends offer, such as WebGPU's 'fragment lists'. */
  extension(name: string): object | undefined;
  /** Packs a queue, or a range of it. `faces` overrides each entity's own. It lasts until the end of the frame. */
  batch(queue: Queue, start?: number, end?: number, faces?: number): Batch;
  batchTriangles(list: TriangleList): Batch;
  /** `state` overrides the pass's, which overrides each entity's. */
  draw(batch: Batch, pass?: MeshPass, uniforms?: Uniforms, state?: Partial<DrawState>): void;
  /** Runs a fragment shader over the scissor rectangle. */
  fill(pass: ScreenPass, uniforms?: Uniforms): void;
  /** A working image, as large as the picture unless `spec` says otherwise. What it holds at first is undefined. */
  image(name: string, spec: Pick<ImageSpec, 'format'> & Partial<ImageSpec>): Image;
  /** Draws into these images from now on, or without any, into the picture again. */
  target(attachments?: Attachments): void;
  /** Has draws and fills span a rectangle of the target, or without one, the view's viewport. It resets the scissor. */
  viewport(rect?: Rect): void;
  /** Confines draws and clears to a rectangle, or without one, to the viewport. */
  scissor(rect?: Rect): void;
  clear(values: ClearValues): void;
  /** Says that what working images hold is no longer needed. Before the target changes, it spares a phone storing them. */
  discard(images: Attachments): void;
  /** Reads the first colour image of the target. This waits for the GPU. */
  read(rect: Rect, pixels: Uint8Array | Uint32Array): void;
  /** Starts to read the target's first colour image, of format 'rgba8' or 'rgba32ui', without waiting for the GPU. */
  readLater(rect: Rect): Readback;
  /** A copy of the picture so far, one sample a pixel. With `rect`, only that is copied, into an image that is filtered. */
  copyColor(rect?: Rect): Image;
  /**
   * The scene's depth as of the first call in this pass. Undefined in a host that supplies no depth texture. With
   * `rect`, only that part is sure to be there.
   */
  sceneDepth(rect?: Rect): Image | undefined;
  /** Makes a working image's mipmaps down to `lastLevel`, as far as they lie under `rect`. */
  makeMipmaps(image: Image, rect: Rect, lastLevel: number): void;
}

export interface OwnPainter extends Painter {
  /** Starts a pass. Without a picture the bound target stays, since a tiled GPU would store it and load it again. */
  begin(view: View, picture?: Target): void;
}

export interface PainterParts {
  device: Device;
  batches: Batches;
  submitter: Submitter;
  scratch: Scratch;
  hostDepth: (() => object | null | undefined) | undefined;
  /** Runs the opaque and cutout passes again. */
  redrawSolids(): void;
}

const NO_PICTURE: Attachments = {};

/** A texture cannot be read while it is attached, and a host's depth texture may well be. */
export const COPY_DEPTH: ScreenPass = {
  name: 'copy depth',
  fragment: `
    uniform sampler2D source;
    void main() { gl_FragDepth = texelFetch(source, ivec2(gl_FragCoord.xy), 0).r; }`,
  state: { depthWrite: true },
};

export function createPainter({
  device,
  batches,
  submitter,
  scratch,
  hostDepth,
  redrawSolids,
}: PainterParts): OwnPainter {
  let view = createView();
  let picture: Target = {};
  let current: Target = picture;
  let scissor = view.viewport;
  let depthCopy: Image | undefined;

  function copyHostDepth(): Image | undefined {
    const handle = hostDepth?.();
    if (!handle) return undefined;
    const depth = painter.image('scene depth', { format: 'depth' });
    const outer = { picture, current, scissor };
    painter.begin(view, { depth });
    depthCopy = depth;
    painter.fill(COPY_DEPTH, { source: { ...depth, handle } });
    // The texture may come from a depth pass of the host's, which knows nothing of our meshes.
    redrawSolids();
    picture = outer.picture;
    device.gpu.framebuffers.bind((current = outer.current));
    painter.scissor(outer.scissor);
    return depth;
  }

  function copyOwnDepth(rect = view.viewport): Image {
    const depth = painter.image('scene depth', { format: 'depth-stencil' });
    device.gpu.framebuffers.copy(picture, { depth }, rect, 'depth');
    return depth;
  }

  const painter: OwnPainter = {
    get view() {
      return view;
    },
    get samples() {
      return 'foreign' in picture ? device.host!.samples : (painter.picture?.samples ?? 1);
    },
    get picture() {
      return 'foreign' in picture ? undefined : picture.colors?.[0];
    },
    begin(nextView, nextPicture) {
      view = nextView;
      picture = nextPicture ?? NO_PICTURE;
      depthCopy = undefined;
      device.gpu.framebuffers.viewport(view.viewport);
      if (nextPicture) painter.target();
      painter.scissor();
    },
    supports: (extension) => device.gpu.supports(extension),
    extension: (name) => device.gpu.extension?.(name),
    batch: batches.ofQueue,
    batchTriangles: batches.ofTriangles,
    draw: (batch, pass = COLOR_PASS, uniforms, state) => submitter.drawBatch(view, batch, pass, uniforms, state),
    fill: (pass, uniforms) => submitter.drawScreen(view, pass, uniforms),
    image: (name, spec) => scratch.get(name, { width: view.width, height: view.height, ...spec }),
    target: (attachments) => device.gpu.framebuffers.bind((current = attachments ?? picture)),
    viewport(rect = view.viewport) {
      device.gpu.framebuffers.viewport(rect);
      painter.scissor(rect);
    },
    scissor: (rect) => device.gpu.framebuffers.scissor((scissor = rect ?? view.viewport)),
    clear: (values) => device.gpu.framebuffers.clear(values),
    discard: (images) => device.gpu.framebuffers.discard(images),
    read: (rect, pixels) => device.gpu.framebuffers.read(rect, pixels, current),
    readLater(rect) {
      const { gpu } = device;
      const { take, cancel } = gpu.framebuffers.readLater(rect);
      // After a lost context there is nothing left to take or to free.
      return {
        take: (pixels) => device.gpu === gpu && take(pixels),
        cancel: () => device.use((now) => now === gpu && cancel()),
      };
    },
    copyColor(part) {
      const rect = part ?? view.viewport;
      const format = painter.picture?.format ?? (device.host!.hasAlpha ? 'rgba8' : 'rgb8');
      const copy = part
        ? painter.image('picture part', { format, sampling: SMOOTH })
        : painter.image('picture copy', { format });
      if (rect.width * rect.height > 0) device.gpu.framebuffers.copy(picture, { colors: [copy] }, rect, 'color');
      return copy;
    },
    sceneDepth(rect) {
      if ('foreign' in picture) return (depthCopy ??= copyHostDepth());
      return rect ? (depthCopy ?? copyOwnDepth(rect)) : (depthCopy ??= copyOwnDepth());
    },
    makeMipmaps(image, rect, lastLevel) {
      device.gpu.framebuffers.shrink(image, rect, lastLevel);
      painter.scissor(scissor);
    },
  };
  return painter;
}
