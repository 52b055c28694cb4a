import type { Device, Lazy } from '../gpu/device.ts';
import { type Image, type ImageFormat, OutOfMemoryError } from '../gpu/images.ts';
import type { Uploadable } from '../gpu/uniforms.ts';
import { type Warn, fail } from '../support/errors.ts';
import { levelCount } from './mipmaps.ts';
import type { TextureSettings } from './texture-source.ts';

export interface PageFormat extends TextureSettings {
  width: number;
  height: number;
  storage: ImageFormat;
  /** Whether a camera draws its texels. */
  isDrawn?: boolean;
  /** Whether it is kept as 16-bit floats, on a device that can. */
  isFine?: boolean;
  /** A plain image in place of an array, for one that only serves as an original. */
  isPlain?: boolean;
}

/** Where a texture is to be written. The page lacks its `skipped` largest levels. */
export interface Slot {
  page: Image;
  layer: number;
  skipped: number;
}

/** Writes every mipmap level of a layer. */
export type LayerWriter = (slot: Slot) => void;

/** An array texture. Textures of one size and sampling share it, so that a draw reaches them all with one binding. */
export interface Page extends Uploadable {
  readonly id: number;
  readonly kind: string;
  /** A bit each for a width and a height that are no power of two. */
  readonly oddSides: number;
  readonly layers: (LayerWriter | undefined)[];
  readonly staleLayers: Set<number>;
  readonly mirror: Lazy<Image>;
}

export interface Place {
  page: Page;
  layer: number;
}

export interface Pages {
  /** By id; 0 is none. */
  readonly all: (Page | undefined)[];
  /** `expected` tells how many textures of this format there are, to size a new page for them. */
  place(format: PageFormat, write: LayerWriter, expected: () => number): Place;
  /** A page of one layer that the GPU fills. */
  placeAlone(format: PageFormat): Place;
  free(place: Place): void;
}

/** The fewest layers that WebGL2 allows, and all that a byte of an entity's record can count. */
const MAX_LAYERS = 256;
const MAX_PAGE_BYTES = 64 * 2 ** 20;
const MAX_PAGES = 0xffff;

const isOdd = (side: number): number => Math.sign(side & (side - 1));

export const kindOf = ({ width, height, mipmaps, storage, sampling, isDrawn, isFine }: PageFormat): string =>
  [width, height, mipmaps, storage, isDrawn, !isFine, ...Object.values(sampling)].join();

export const warnOfPictureMemory = (warn: Warn): void =>
  warn(
    'picture memory',
    'The GPU is out of memory, so the picture goes without MSAA, and if need be at a lower resolution. ' +
      'Lower maxPixelRatio, or use a smaller canvas and smaller render targets.',
  );

/** `freeMemory` is called when the GPU has run out, before a page is tried at half its size. */
export function createPages(device: Device, warn: Warn, freeMemory: () => void): Pages {
  const all: (Page | undefined)[] = [undefined];

  /** How many of the largest levels this device cannot hold. */
  function levelsToSkip({ width, height }: PageFormat): number {
    const { textureSize } = device.gpu.limits;
    let skipped = 0;
    while (Math.max(width, height) >> skipped > textureSize) skipped++;
    if (skipped) warn('texture size', `This device shrinks textures larger than ${textureSize} pixels to fit.`);
    return skipped;
  }

  function addPage(format: PageFormat, kind: string, capacity: number): Page {
    const id = all.includes(undefined, 1) ? all.indexOf(undefined, 1) : all.length;
    if (id > MAX_PAGES) fail(`There are more than ${MAX_PAGES} sizes of texture in use. Dispose some textures.`);
    const layers = Array.from<LayerWriter | undefined>({ length: capacity });
    const staleLayers = new Set<number>();
    let skipped = 0;
    const mirror = device.lazy(
      ({ images }) => {
        skipped = Math.max(skipped, levelsToSkip(format));
        const [width, height] = [format.width, format.height].map((size) => Math.max(1, size >> skipped));
        const levels = format.mipmaps ? levelCount(width, height) : 1;
        layers.forEach((_, layer) => staleLayers.add(layer));
        const { storage, sampling, isPlain, isFine } = format;
        return images.create({
          format: storage,
          width,
          height,
          levels,
          layers: isPlain ? 0 : capacity,
          sampling,
          isFine,
        });
      },
      (image, gpu) => gpu.images.destroy(image),
    );

    function upload(): Image {
      try {
        const page = mirror.get();
        if (staleLayers.size === 0) return page;
        for (const layer of staleLayers) {
          // First, so that a source that has become unreadable does not fail every frame.
          staleLayers.delete(layer);
          layers[layer]?.({ page, layer, skipped });
        }
        return page;
      } catch (error) {
        const canShrink = Math.max(format.width, format.height) >> skipped > 1;
        if (!(error instanceof OutOfMemoryError && canShrink)) throw error;
        if (format.isDrawn) warnOfPictureMemory(warn);
        else
          warn('texture memory', 'The GPU is out of memory, so some textures are shrunk. Use fewer or smaller ones.');
        freeMemory();
        mirror.release();
        skipped++;
        return upload();
      }
    }

    const oddSides = isOdd(format.width) * 2 + isOdd(format.height);
    return (all[id] = { id, kind, oddSides, layers, staleLayers, mirror, upload });
  }

  function pageWithRoom(format: PageFormat, expected: () => number): Page {
    const kind = kindOf(format);
    const siblings = all.filter((page) => page?.kind === kind) as Page[];
    const roomy = siblings.find(({ layers }) => layers.includes(undefined));
    if (roomy) return roomy;
    // An array texture cannot grow, so each new page at least doubles the room.
    const room = siblings.reduce((sum, { layers }) => sum + layers.length, 0);
    const affordable = Math.floor(MAX_PAGE_BYTES / (format.width * format.height * (format.isFine ? 8 : 4)));
    return addPage(format, kind, Math.max(1, Math.min(Math.max(room, expected() - room), affordable, MAX_LAYERS)));
  }

  return {
    all,
    place(format, write, expected) {
      const page = pageWithRoom(format, expected);
      const layer = page.layers.indexOf(undefined);
      page.layers[layer] = write;
      page.staleLayers.add(layer);
      return { page, layer };
    },
    placeAlone: (format) => ({ page: addPage(format, '', 1), layer: 0 }),
    free({ page, layer }) {
      page.layers[layer] = undefined;
      if (page.layers.some(Boolean)) return;
      page.mirror.release();
      all[page.id] = undefined;
    },
  };
}
