import type { Device } from '../gpu/device.ts';
import type { Image, ImageSpec } from '../gpu/images.ts';
import { copyOf, discard } from './canvas.ts';
import { levelCount, mipChain, toBytes } from './mipmaps.ts';
import { type Original, exactly, unreadable } from './originals.ts';
import type { Slot } from './pages.ts';
import { CONVERT, HALVE, HALVE_BY_AREA, TILES } from './prepare-shaders.ts';
import { shrink } from './shrink.ts';
import type { Size } from './texture-source.ts';
import type { GpuTreatment, StoredTexture, Treated } from './variants.ts';
import type { WorkImages } from './work-images.ts';
import { workshopOf } from './workshop.ts';

/** Fills the layers of pages. All of it is for use inside `Device.use`. */
export interface Preparer {
  /** Without a treatment, the texels are averaged as they are. */
  prepare(slot: Slot, stored: StoredTexture, treatment: GpuTreatment | undefined): void;
  /** Uploads the levels that a treatment has made on the CPU. */
  send(slot: Slot, size: Size, treated: Treated<unknown>): void;
  /** Reads a texture's exact bytes back, which only a treatment on the CPU needs. */
  read(stored: StoredTexture): Uint8Array;
}

/** A treatment's shaders skip the tiles of 8×8 texels in which they have nothing to do. */
const TILE_LEVELS = 3;

const sizeAt = ({ width, height }: Size, level: number): Size => ({
  width: Math.max(1, width >> level),
  height: Math.max(1, height >> level),
});

export const premultipliesWith = ({ format }: StoredTexture, treatment: GpuTreatment | undefined): boolean =>
  treatment ? treatment.alpha !== 'weigh' : format.premultiplied;

/** Working images are filtered, and wrap as their page does. */
function specLike({ format, sampling, isFine, ...size }: ImageSpec, level: number): ImageSpec {
  return {
    format,
    isFine,
    ...sizeAt(size, level),
    sampling: { ...sampling!, min: 'linear', mag: 'linear', anisotropy: 1 },
  };
}

export function createPreparer(device: Device, work: WorkImages): Preparer {
  /** Chromium keeps a canvas or a video on the GPU only on its way to a plain 2D image. */
  function upload(role: string, spec: ImageSpec, texels: ReturnType<Original['texels']>, multiplies: boolean): Image {
    if ('handle' in texels) return texels;
    const { images } = device.gpu;
    const image = work.get(role, { ...spec, format: 'rgba8', isFine: undefined });
    try {
      if (texels instanceof Uint8Array) images.write(image, { x: 0, y: 0, ...spec }, texels);
      else images.writeSource(image, texels, multiplies);
    } catch (error) {
      unreadable(error);
    }
    return image;
  }

  function convert(original: Original, spec: ImageSpec, isPremultiplied: boolean, premultiplies: boolean): Image {
    const texels = original.texels();
    const isLinear = spec.format === 'srgba8';
    const compares = original.kind === 'bitmap' && !isPremultiplied;
    const multiplies = original.kind === 'canvas' && premultiplies && !isPremultiplied && !spec.isFine;
    const source = upload('source', spec, texels, multiplies);
    isPremultiplied ||= multiplies;
    // What a camera draws into, and its page, may each have shrunk for lack of memory.
    const scale = [source.width / spec.width, source.height / spec.height];
    const isAlike = spec.format === source.format && !spec.isFine && scale[0] === 1 && scale[1] === 1;
    if (isAlike && !compares && isPremultiplied === premultiplies) return source;
    const pen = compares && copyOf(texels as ImageBitmap, spec);
    const drawn = pen ? upload('drawn', spec, pen.canvas, true) : source;
    if (pen) discard(pen);
    const uniforms = { source, drawn, compares, isPremultiplied, premultiplies, isLinear, scale };
    return workshopOf(device.gpu).fill(work.get('averages', spec), CONVERT, uniforms);
  }

  function halve(source: Image, weighs: boolean): Image {
    const image = work.get('averages', specLike(source, 1));
    const isEven = [source.width, source.height].every((side) => side % 2 === 0 || side === 1);
    const uniforms = { source, size: [image.width, image.height], weighs };
    return workshopOf(device.gpu).fill(image, isEven && !weighs ? HALVE : HALVE_BY_AREA, uniforms);
  }

  /** Runs a treatment's shaders on a copy of the first of `chain`, which is this level's plain mipmap. */
  function treat(chain: Image[], larger: Image, level: number, treatment: GpuTreatment | undefined): Image {
    const workshop = workshopOf(device.gpu);
    const [averages, smaller = averages] = chain;
    const uniforms = { level, larger, averages, smaller, mask: chain[TILE_LEVELS] ?? chain.at(-1) };
    let treated: Image | undefined;
    for (const part of level ? (['partial', 'clear'] as const) : (['clear'] as const)) {
      if (!treatment?.[part]) continue;
      treated ??= workshop.copy(averages, work.get('treated', specLike(averages, 0)));
      workshop.fillTiles(treated, treatment[part], uniforms, TILES[part]);
    }
    return treated ?? averages;
  }

  function prepare({ page, layer, skipped }: Slot, stored: StoredTexture, treatment: GpuTreatment | undefined): void {
    const given = { ...stored.format, premultiplied: stored.format.premultiplied || treatment?.alpha === 'multiplied' };
    const { original, premultiplied } =
      skipped && !stored.isTarget
        ? shrink(stored.original, given, page, skipped, treatment !== undefined)
        : { ...given, original: stored.original };
    const chain = [convert(original, specLike(page, 0), premultiplied, premultipliesWith(stored, treatment))];
    const length = Math.min(page.levels! + (treatment?.clear ? TILE_LEVELS : 0), levelCount(page.width, page.height));
    while (chain.length < length) chain.push(halve(chain.at(-1)!, treatment?.alpha === 'weigh'));
    for (let level = 0, finished = chain[0]; level < page.levels!; level++) {
      finished = treat(chain.slice(level), finished, level, treatment);
      workshopOf(device.gpu).copy(finished, page, layer, level);
    }
  }

  function send({ page, layer, skipped }: Slot, size: Size, { levels, premultiplied }: Treated<unknown>): void {
    if (levels.length <= skipped) levels = mipChain({ ...size, data: levels[0] }).map(toBytes);
    for (let level = 0; level < page.levels!; level++) {
      const image = convert(exactly(levels[level + skipped]), specLike(page, level), premultiplied, premultiplied);
      workshopOf(device.gpu).copy(image, page, layer, level);
    }
  }

  const inWorkshop =
    <Args extends unknown[]>(write: (slot: Slot, ...args: Args) => void) =>
    (slot: Slot, ...args: Args): void => {
      work.makeRoom(slot.page);
      workshopOf(device.gpu).open(() => write(slot, ...args));
    };

  return {
    prepare: inWorkshop(prepare),
    send: inWorkshop(send),
    read({ original, format: { width, height, premultiplied } }) {
      const bytes = new Uint8Array(width * height * 4);
      let image: Image;
      workshopOf(device.gpu).open(() => {
        image = convert(original, { format: 'rgba8', width, height }, premultiplied, premultiplied);
      });
      device.gpu.framebuffers.read({ x: 0, y: 0, width, height }, bytes, { colors: [image!] });
      return bytes;
    },
  };
}
