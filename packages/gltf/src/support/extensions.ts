import type { Extension, GLTF } from '@gltf-transform/core';
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';

export const DRACO = 'KHR_draco_mesh_compression';
export const MESHOPT = 'EXT_meshopt_compression';
/** The ratified form of MESHOPT: the same fields, and the same decoder. */
export const KHR_MESHOPT = 'KHR_meshopt_compression';
export const INSTANCING = 'EXT_mesh_gpu_instancing';
export const VISIBILITY = 'KHR_node_visibility';
export const LIGHTS = 'KHR_lights_punctual';
export const POINTER = 'KHR_animation_pointer';
export const TEXTURE_TRANSFORM = 'KHR_texture_transform';
/** In the order of preference: what a browser decodes needs no transcoder. */
export const IMAGE_FORMATS = ['EXT_texture_webp', 'EXT_texture_avif', 'KHR_texture_basisu'];

/** Those that glTF-Transform reads for us. */
export const PARSED_EXTENSIONS: (typeof Extension)[] = [EXTMeshoptCompression, KHRDracoMeshCompression];

const ofMaterials = (...names: string[]): string[] => names.map((name) => `KHR_materials_${name}`);

/** Those that only `physical()` draws. */
export const PHYSICAL_EXTENSIONS = ofMaterials('specular', 'clearcoat', 'iridescence', 'diffuse_transmission');

const KNOWN = new Set([
  ...PARSED_EXTENSIONS.map((extension) => extension.EXTENSION_NAME),
  ...ofMaterials('unlit', 'emissive_strength', 'pbrSpecularGlossiness', 'transmission', 'ior', 'volume', 'dispersion'),
  ...PHYSICAL_EXTENSIONS,
  ...IMAGE_FORMATS,
  TEXTURE_TRANSFORM,
  KHR_MESHOPT,
  INSTANCING,
  VISIBILITY,
  LIGHTS,
  POINTER,
  'KHR_mesh_quantization',
  'KHR_xmp',
  'KHR_xmp_json_ld',
]);

/** Without these a model looks plainer but keeps its shape, so it loads even if it calls them required. */
const ONLY_LOOKS = /^[A-Z]+_(materials|lights|texture|animation)_/;

export interface MeshoptView {
  buffer: number;
  byteOffset?: number;
  byteLength: number;
  byteStride: number;
  count: number;
}

export const extensionOf = <Fields>(owner: GLTF.IProperty, name: string): Fields | undefined =>
  owner.extensions?.[name] as Fields | undefined;

export const meshoptOf = (view: GLTF.IBufferView): MeshoptView | undefined =>
  extensionOf(view, MESHOPT) ?? extensionOf(view, KHR_MESHOPT);

/** The extensions that will be ignored. Throws if the model makes no sense without one. */
export function listIgnoredExtensions({ extensionsUsed = [], extensionsRequired = [] }: GLTF.IGLTF): string[] {
  const needed = extensionsRequired.find((name) => !KNOWN.has(name) && !ONLY_LOOKS.test(name));
  if (needed) throw new Error(`it requires the extension ${needed}, which is not supported. Export it without.`);
  return [...new Set([...extensionsUsed, ...extensionsRequired])].filter((name) => !KNOWN.has(name));
}
