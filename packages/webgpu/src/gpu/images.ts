import { type Image, type ImageSpec, type Images, OutOfMemoryError, type Sampling } from '@pellucid/core/backend';
import type { Blits } from './blits.ts';
import { createElementCopier } from './element-copier.ts';
import { type Parts, release } from './parts.ts';
import { FORMATS, isDepth, textureOf, wrapTexture } from './texture.ts';

const UNFILTERED: Sampling = { min: 'nearest', mag: 'nearest', wrapU: 'clamp', wrapV: 'clamp' };
const WRAPS = { clamp: 'clamp-to-edge', repeat: 'repeat', mirror: 'mirror-repeat' } as const;
const MAX_ANISOTROPY = 16;

/** WebGPU has no other number of samples than these two. */
export const SAMPLES = [4, 1];

function granted({ anisotropy = 1, ...sampling }: Sampling): Sampling {
  const isSmooth = sampling.min === 'linear' && sampling.mag === 'linear';
  return { ...sampling, anisotropy: isSmooth ? Math.min(Math.floor(anisotropy), MAX_ANISOTROPY) : 1 };
}

export function createImages(parts: Parts, blits: Blits): Images {
  const { device, memory, recorder, owned } = parts;
  const samplers = new Map<string, GPUSampler>();
  const elements = createElementCopier(device);
  const { maxTextureDimension2D: maxSide } = device.limits;

  function samplerFor({ min, mag, wrapU, wrapV, anisotropy, compare }: Sampling): GPUSampler {
    const descriptor: GPUSamplerDescriptor = {
      minFilter: min,
      mipmapFilter: min,
      magFilter: mag,
      addressModeU: WRAPS[wrapU],
      addressModeV: WRAPS[wrapV],
      maxAnisotropy: anisotropy,
      compare: compare ? 'less-equal' : undefined,
    };
    const key = JSON.stringify(descriptor);
    return samplers.get(key) ?? samplers.set(key, device.createSampler(descriptor)).get(key)!;
  }

  function allocate(spec: ImageSpec): GPUTexture | undefined {
    const { width, height, layers, levels = 1, samples = 1 } = spec;
    const [format, texelBytes] = FORMATS[spec.isFine ? 'rgba16f' : spec.format];
    const { TEXTURE_BINDING, RENDER_ATTACHMENT, COPY_SRC, COPY_DST } = GPUTextureUsage;
    // A use that is never made can cost a GPU its compression.
    const usage = TEXTURE_BINDING | RENDER_ATTACHMENT | (samples > 1 || isDepth(format) ? 0 : COPY_SRC | COPY_DST);
    const [size, sampleCount] = [[width || 1, height || 1, layers || 1], samples > 1 ? SAMPLES[0] : 1];
    if (Math.max(width, height) > maxSide) return undefined;
    return memory.allocate(size[0] * size[1] * size[2] * sampleCount * texelBytes, () =>
      device.createTexture({ size, format, usage, sampleCount, mipLevelCount: levels }),
    );
  }

  return {
    create(spec): Image {
      const gpu = allocate(spec);
      if (!gpu) throw new OutOfMemoryError(spec);
      owned.add(gpu);
      const sampling = granted(spec.sampling ?? UNFILTERED);
      const handle = wrapTexture(gpu, Boolean(spec.layers));
      handle.sampler = samplerFor(sampling);
      handle.isSmooth = sampling.min === 'linear' || sampling.mag === 'linear';
      return { ...spec, sampling: spec.sampling && sampling, handle };
    },
    destroy(image) {
      const { gpu, onDestroy } = textureOf(image);
      for (const drop of onDestroy) drop();
      release(parts, gpu);
    },
    write(image, { x, y, width, height }, data, layer = 0, level = 0) {
      const texture = textureOf(image);
      recorder.willWrite(texture);
      const destination = { texture: texture.gpu, mipLevel: level, origin: [x, y, layer] };
      const layout = { bytesPerRow: width * FORMATS[image.format][1] };
      device.queue.writeTexture(destination, data as Uint8Array<ArrayBuffer>, layout, [width, height]);
    },
    writeSource(image, source, premultipliedAlpha = false) {
      const texture = textureOf(image);
      recorder.willWrite(texture);
      if ('naturalWidth' in source && !premultipliedAlpha && elements.copy(source, texture.gpu)) return;
      const into = { texture: texture.gpu, premultipliedAlpha };
      device.queue.copyExternalImageToTexture({ source }, into, [image.width, image.height]);
    },
    generateMipmaps(image) {
      for (let layer = 0; layer < (image.layers || 1); layer++)
        for (let level = 1; level < image.levels!; level++) blits.halve(textureOf(image), level, layer);
    },
  };
}
