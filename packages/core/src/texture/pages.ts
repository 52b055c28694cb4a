import type { Device, Lazy } from '../gpu/device.ts';
import type { Image } from '../gpu/images.ts';
import type { Uploadable } from '../gpu/uniforms.ts';
import { type Warn, fail } from '../support/errors.ts';
import { levelCount, mipChain, toBytes } from './mipmaps.ts';
import type { TextureSettings } from './texture-source.ts';

export interface PageFormat extends TextureSettings {
  width: number;
  height: number;
}

/** Gives the bytes of each mipmap level of a layer, the largest first. */
export type LayerSource = () => Uint8Array[];

/** An array texture. Textures of one size and sampling share it, so that a draw reaches them all with one binding. */
export interface Page extends Uploadable {
  readonly id: number;
  readonly kind: string;
  readonly layers: (LayerSource | undefined)[];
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
  place(format: PageFormat, source: LayerSource, expected: () => number): Place;
  /** A page of one layer that the GPU fills. */
  placeAlone(format: PageFormat): Place;
  free(place: Place): void;
}

/** The fewest layers that WebGL2 allows, and all that a byte of an entity's record can count. */
const MAX_LAYERS = 256;
const MAX_PAGE_BYTES = 64 * 2 ** 20;
const MAX_PAGES = 0xffff;

export const kindOf = ({ width, height, mipmaps, sampling }: PageFormat): string =>
  [width, height, mipmaps, ...Object.values(sampling)].join();

export function createPages(device: Device, warn: Warn): Pages {
  const all: (Page | undefined)[] = [undefined];

  /** How many of the largest levels this device cannot hold. */
  function levelsToSkip({ width, height }: PageFormat): number {
    const { textureSize } = device.gpu.limits;
    let skipped = 0;
    while (Math.max(width, height) >> skipped > textureSize) skipped++;
    if (skipped) warn('texture size', `This device shrinks textures larger than ${textureSize} pixels to fit.`);
    return skipped;
  }

  function writeLayer(image: Image, format: PageFormat, layer: number, source: LayerSource): void {
    const skipped = levelsToSkip(format);
    let levels = source();
    if (levels.length <= skipped) levels = mipChain({ ...format, data: levels[0] }).map(toBytes);
    for (let level = 0; level < image.levels!; level++) {
      const [width, height] = [image.width, image.height].map((size) => Math.max(1, size >> level));
      device.gpu.images.write(image, { x: 0, y: 0, width, height }, levels[level + skipped], layer, level);
    }
  }

  function addPage(format: PageFormat, kind: string, capacity: number): Page {
    const id = all.includes(undefined, 1) ? all.indexOf(undefined, 1) : all.length;
    if (id > MAX_PAGES) fail(`There are more than ${MAX_PAGES} sizes of texture in use. Dispose some textures.`);
    const layers = Array.from<LayerSource | undefined>({ length: capacity });
    const staleLayers = new Set<number>();
    const mirror = device.lazy(
      ({ images }) => {
        const [width, height] = [format.width, format.height].map((size) => Math.max(1, size >> levelsToSkip(format)));
        const levels = format.mipmaps ? levelCount(width, height) : 1;
        layers.forEach((_, layer) => staleLayers.add(layer));
        return images.create({ format: 'rgba8', width, height, levels, layers: capacity, sampling: format.sampling });
      },
      (image, gpu) => gpu.destroyImage(image),
    );

    function upload(): Image {
      const image = mirror.get();
      if (staleLayers.size === 0) return image;
      for (const layer of staleLayers) if (layers[layer]) writeLayer(image, format, layer, layers[layer]);
      staleLayers.clear();
      return image;
    }

    return (all[id] = { id, kind, layers, staleLayers, mirror, upload });
  }

  function pageWithRoom(format: PageFormat, expected: () => number): Page {
    const kind = kindOf(format);
    const siblings = all.filter((page) => page?.kind === kind) as Page[];
    const roomy = siblings.find(({ layers }) => layers.includes(undefined));
    if (roomy) return roomy;
    // An array texture cannot grow, so each new page at least doubles the room.
    const room = siblings.reduce((sum, { layers }) => sum + layers.length, 0);
    const affordable = Math.floor(MAX_PAGE_BYTES / (format.width * format.height * 4));
    return addPage(format, kind, Math.max(1, Math.min(Math.max(room, expected() - room), affordable, MAX_LAYERS)));
  }

  return {
    all,
    place(format, source, expected) {
      const page = pageWithRoom(format, expected);
      const layer = page.layers.indexOf(undefined);
      page.layers[layer] = source;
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
