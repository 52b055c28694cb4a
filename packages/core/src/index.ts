export { createEngine } from './engine/create-engine.ts';
export { createHostedEngine } from './engine/create-hosted-engine.ts';
export { picking } from './features/picking.ts';
export { box, cylinder, pyramid, quad, sphere, torus, torusKnot } from './geometry/shapes.ts';

export type { EntityChanges, EntityOptions, OptionsOf } from './ecs/component.ts';
export type { HostedEngineOptions } from './engine/create-hosted-engine.ts';
export type { CoreComponents, Engine, Plugin } from './engine/engine.ts';
export type { EngineOptions } from './engine/options.ts';
export type { Stage, System } from './engine/schedule.ts';
export type { Stats } from './engine/stats.ts';
export type { Hit, PickOptions, PickingApi } from './features/picking.ts';
export type { Geometry } from './geometry/geometries.ts';
export type { GeometryData } from './geometry/geometry-data.ts';
export type { ShapeData } from './geometry/sheets.ts';
export type { Material, MaterialOptions } from './material/materials.ts';
export type { TextureData, TextureOptions, TextureSource } from './texture/texture-source.ts';
export type { LoadTextureOptions, RenderTarget, RenderTargetOptions, Texture } from './texture/textures.ts';
