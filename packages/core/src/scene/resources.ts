import { type Geometries, createGeometries } from '../geometry/geometries.ts';
import type { Device } from '../gpu/device.ts';
import type { Uploadable } from '../gpu/uniforms.ts';
import { type Materials, createMaterials } from '../material/materials.ts';
import type { Warn } from '../support/errors.ts';
import { type Textures, createTextures } from '../texture/textures.ts';

export interface Resources {
  readonly geometries: Geometries;
  readonly textures: Textures;
  readonly materials: Materials;
  /** An empty page, for a sampler that has nothing to read. */
  readonly blank: Uploadable;
  dispose(): void;
}

export function createResources(device: Device, warn: Warn, hdr: boolean): Resources {
  const blankImage = device.lazy(({ images }) => images.create({ format: 'rgba8', width: 1, height: 1, layers: 1 }));
  const blank = { upload: blankImage.get };
  const geometries = createGeometries(device);
  const textures = createTextures(device, warn, hdr);
  const materials = createMaterials(textures, blank);
  return {
    geometries,
    textures,
    materials,
    blank,
    dispose() {
      for (const { registry } of [geometries, textures, materials]) registry.close();
      textures.pages.all.length = 1;
    },
  };
}
