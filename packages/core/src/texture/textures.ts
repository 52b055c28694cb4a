import type { Device } from '../gpu/device.ts';
import { type Warn, checkOptions } from '../support/errors.ts';
import { type Registry, type Resource, createRegistry } from '../support/registry.ts';
import { createFiller } from './filler.ts';
import { loadImage } from './load-image.ts';
import { type Original, adopt } from './originals.ts';
import { type PageFormat, type Pages, createPages, kindOf } from './pages.ts';
import { createPreparer } from './prepare.ts';
import { createStoredTarget } from './targets.ts';
import type { TextureOptions, TextureSource } from './texture-source.ts';
import { SAMPLING_OPTIONS, TEXTURE_OPTIONS, isPlainData, settingsOf, sizeOf } from './texture-source.ts';
import { createVariantMaker } from './variant-maker.ts';
import { type GpuTreatment, type StoredTexture, type Treatment, type Variant, untreated } from './variants.ts';
import { createWorkImages } from './work-images.ts';

export interface Texture extends Resource {
  readonly width: number;
  readonly height: number;
  /** Replaces the texels, at any size. A video that has no frame to give leaves them as they are. */
  update(source: TextureSource): void;
}

/** A texture that a camera draws into. */
export interface RenderTarget extends Resource {
  readonly width: number;
  readonly height: number;
}

export interface RenderTargetOptions extends Omit<TextureOptions, 'premultiplied'> {
  width: number;
  height: number;
}

export interface LoadTextureOptions extends TextureOptions {
  signal?: AbortSignal | undefined;
}

export interface Textures {
  readonly registry: Registry<StoredTexture>;
  readonly pages: Pages;
  /** Changes whenever variants have moved, so that entities must look theirs up again. */
  revision: number;
  /** Whether new textures are filtered in linear light. */
  isLinear: boolean;
  create(source: TextureSource, options?: TextureOptions): Texture;
  load(source: string | URL | Blob, options?: LoadTextureOptions): Promise<Texture>;
  createTarget(options: RenderTargetOptions): RenderTarget;
  /** The variant of just this treatment. A render target's `untreated` one is what its camera draws into. */
  variantOf<Notes>(stored: StoredTexture, treatment: Treatment<Notes> | GpuTreatment): Variant<Notes>;
  /** The variant to sample, which treatments that would make no difference share. */
  sampledVariantOf<Notes>(stored: StoredTexture, treatment: Treatment<Notes> | GpuTreatment): Variant<Notes>;
  /** Frees the working images once no texture has needed them for some frames. */
  tidy(): void;
}

/** Turns what a camera has drawn into linear light. */
const DECODED: GpuTreatment = { alpha: 'multiplied' };

export function createTextures(device: Device, warn: Warn, hdr: boolean): Textures {
  const registry = createRegistry<StoredTexture>('texture', 0xffff);
  const workImages = createWorkImages(device);
  const pages = createPages(device, warn, workImages.clear);
  const makeVariant = createVariantMaker(device, pages, createPreparer(device, workImages), hdr);
  const fill = createFiller(device, workImages, dropVariants, () => textures.revision++);
  const storage = (): PageFormat['storage'] => (textures.isLinear ? 'srgba8' : 'rgba8');

  function dropVariants(stored: StoredTexture): void {
    if (stored.variants.size > 0) textures.revision++;
    stored.variants.forEach(pages.free);
    stored.variants.clear();
  }

  function create(source: TextureSource, options: TextureOptions = {}, original?: Original): Texture {
    checkOptions('createTexture()', options, TEXTURE_OPTIONS);
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    const settings = settingsOf({ ...(isPlainData(source) && source), ...Object.fromEntries(given) });
    const format = { ...settings, storage: storage() };
    const stored = { format, hasAlpha: false, isTarget: false, variants: new Map() } as StoredTexture;
    fill(stored, source, original);
    const members = {
      get width() {
        return stored.format.width;
      },
      get height() {
        return stored.format.height;
      },
      update(next: TextureSource): void {
        registry.idOf(texture);
        fill(stored, next);
      },
    };
    const texture: Texture = registry.add(stored, members, () => {
      dropVariants(stored);
      stored.original.release?.();
    });
    return texture;
  }

  async function load(source: string | URL | Blob, given: LoadTextureOptions = {}): Promise<Texture> {
    checkOptions('loadTexture()', given, [...TEXTURE_OPTIONS, 'signal']);
    const { signal, ...options } = given;
    const image = await loadImage(source, signal);
    return create(image, options, adopt(image));
  }

  function createTarget(options: RenderTargetOptions): RenderTarget {
    checkOptions('createRenderTarget()', options, ['width', 'height', ...SAMPLING_OPTIONS]);
    const limit = device.use(({ limits }) => limits.textureSize);
    const size = sizeOf(options, limit);
    const format = {
      ...settingsOf({ ...options, premultiplied: true }),
      ...size,
      storage: storage(),
      isDrawn: true,
      isFine: hdr,
    };
    const stored = createStoredTarget(pages, format);
    return registry.add(stored, { ...size }, () => dropVariants(stored));
  }

  function variantOf<Notes>(stored: StoredTexture, treatment: Treatment<Notes> | GpuTreatment): Variant<Notes> {
    if (!stored.variants.has(treatment)) {
      const kind = kindOf(stored.format);
      const countAlike = (): number =>
        registry.items.filter((other) => other && other.isData === stored.isData && kindOf(other.format) === kind)
          .length;
      stored.variants.set(treatment, makeVariant(stored, treatment, countAlike));
    }
    return stored.variants.get(treatment) as Variant<Notes>;
  }

  const textures: Textures = {
    registry,
    pages,
    revision: 0,
    isLinear: false,
    create: (source, options) => create(source, options),
    load,
    createTarget,
    variantOf,
    sampledVariantOf(stored, treatment) {
      if (stored.isTarget) return variantOf(stored, textures.isLinear ? DECODED : untreated);
      // Treatments are all about alpha.
      return variantOf(stored, stored.hasAlpha ? treatment : untreated);
    },
    tidy: workImages.endFrame,
  };
  return textures;
}
