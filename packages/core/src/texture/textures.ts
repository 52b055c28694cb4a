import type { Device } from '../gpu/device.ts';
import { type Warn, checkOptions, fail } from '../support/errors.ts';
import { type Registry, type Resource, createRegistry } from '../support/registry.ts';
import { type Pages, createPages, kindOf } from './pages.ts';
import type { TextureOptions, TextureSource } from './texture-source.ts';
import { TEXTURE_OPTIONS, fetchBitmap, isPlainData, readTexels, settingsOf, sizeOf } from './texture-source.ts';
import { type StoredTexture, type Treatment, type Variant, createVariant, untreated } from './variants.ts';

export interface Texture extends Resource {
  readonly width: number;
  readonly height: number;
  /** Replaces the texels, at any size. */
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
  readonly revision: number;
  create(source: TextureSource, options?: TextureOptions): Texture;
  load(source: string | URL | Blob, options?: LoadTextureOptions): Promise<Texture>;
  createTarget(options: RenderTargetOptions): RenderTarget;
  variantOf<Notes>(stored: StoredTexture, treatment: Treatment<Notes>): Variant<Notes>;
  /** Reads the images that came while the context was lost, and tells whether none is left. */
  catchUp(): boolean;
}

function hasAlpha(bytes: Uint8Array): boolean {
  for (let i = 3; i < bytes.length; i += 4) if (bytes[i] < 255) return true;
  return false;
}

export function createTextures(device: Device, warn: Warn): Textures {
  const registry = createRegistry<StoredTexture>('texture', 0xffff);
  const pages = createPages(device, warn);
  const waiting = new Map<StoredTexture, TextureSource>();
  let revision = 0;

  function dropVariants(stored: StoredTexture): void {
    waiting.delete(stored);
    if (stored.variants.size > 0) revision++;
    stored.variants.forEach(pages.free);
    stored.variants.clear();
  }

  function fill(stored: StoredTexture, source: TextureSource): void {
    if (isPlainData(source)) checkOptions('A texture', source, ['width', 'height', 'data', ...TEXTURE_OPTIONS]);
    const size = sizeOf(source);
    const bytes = readTexels(device, source);
    dropVariants(stored);
    Object.assign(stored, { format: { ...stored.format, ...size }, bytes, hasAlpha: !bytes || hasAlpha(bytes) });
    if (!bytes) waiting.set(stored, source);
  }

  function create(source: TextureSource, options: TextureOptions = {}): Texture {
    checkOptions('createTexture()', options, TEXTURE_OPTIONS);
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    const settings = settingsOf({ ...(isPlainData(source) && source), ...Object.fromEntries(given) });
    const stored = { format: settings, isTarget: false, variants: new Map() } as StoredTexture;
    fill(stored, source);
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
    const texture: Texture = registry.add(stored, members, () => dropVariants(stored));
    return texture;
  }

  async function load(source: string | URL | Blob, given: LoadTextureOptions = {}): Promise<Texture> {
    checkOptions('loadTexture()', given, [...TEXTURE_OPTIONS, 'signal']);
    const { signal, ...options } = given;
    const bitmap = await fetchBitmap(source, signal);
    const texture = create(bitmap, options);
    if (registry.items[texture.id]!.bytes) bitmap.close();
    return texture;
  }

  function createTarget(options: RenderTargetOptions): RenderTarget {
    checkOptions('createRenderTarget()', options, ['width', 'height', 'wrap', 'filter', 'mipmaps']);
    const size = sizeOf(
      options,
      device.use(({ limits }) => limits.textureSize),
    );
    const format = { ...settingsOf({ ...options, premultiplied: true }), ...size };
    const stored: StoredTexture = { format, bytes: undefined, hasAlpha: true, isTarget: true, variants: new Map() };
    const target = registry.add(stored, { ...size }, () => dropVariants(stored));
    stored.variants.set(untreated, { ...pages.placeAlone(format), premultiplied: true, notes: undefined });
    return target;
  }

  function addVariant(stored: StoredTexture, treatment: Treatment<unknown>): Variant {
    if (!stored.bytes) fail('A texture was drawn before its image could be read. Step the engine first.');
    const kind = kindOf(stored.format);
    const countAlike = (): number => registry.items.filter((other) => other && kindOf(other.format) === kind).length;
    const variant = createVariant(pages, stored, treatment, countAlike);
    stored.variants.set(treatment, variant);
    return variant;
  }

  return {
    registry,
    pages,
    get revision() {
      return revision;
    },
    create,
    load,
    createTarget,
    variantOf<Notes>(stored: StoredTexture, asked: Treatment<Notes>) {
      // Treatments are all about alpha, and they need texels on the CPU.
      const treatment = stored.hasAlpha && !stored.isTarget ? asked : untreated;
      return (stored.variants.get(treatment) ?? addVariant(stored, treatment)) as Variant<Notes>;
    },
    catchUp() {
      if (waiting.size === 0) return true;
      for (const [stored, source] of Array.from(waiting)) {
        // One blank texel stands in if the source has become unreadable, so that the error is not raised every frame.
        fill(stored, { width: 1, height: 1, data: [0, 0, 0, 0] });
        fill(stored, source);
      }
      return waiting.size === 0;
    },
  };
}
