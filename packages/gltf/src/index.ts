export { loadGltf } from './load-gltf.ts';

export type { GltfSource } from './files/source.ts';
export type { GltfInstance } from './model/instance.ts';
export type { GltfOptions } from './load-gltf.ts';
export type { GltfClip, GltfModel } from './model/model.ts';
export type { GltfBounds } from './scene/bounds.ts';
