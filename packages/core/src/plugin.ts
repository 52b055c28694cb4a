// What a plugin's author needs, and a game does not.
export type { Plugin, PluginContext } from './engine/engine.ts';

// Components
export * as fields from './ecs/field-kinds.ts';
export type { Component, ComponentDefinition } from './ecs/component.ts';
export type { Field, Group, Numbers } from './ecs/fields.ts';
export { readOnly } from './ecs/columns.ts';
export type { Store } from './ecs/store.ts';
export { checkChoice, checkInteger, checkOptions, fail, show, suggest } from './support/errors.ts';
export { fromLinear, toLinear } from './support/srgb.ts';

// Resources of a plugin's own
export { bakeImage } from './extras/bake.ts';
export { createResourceKind } from './extras/resource-kind.ts';
export type { BakedImage, Oven } from './extras/bake.ts';
export type { ResourceKind } from './extras/resource-kind.ts';
export type { Resource } from './support/registry.ts';

// Meshes
export { Faces, Facing, OPAQUE_QUEUE } from './scene/drawables.ts';
export { FLAG_LIT, FLAG_PREMULTIPLIED, RECORD_BYTE, RECORD_SHORT, RECORD_WORDS } from './shader/record.ts';
export { VERTEX_WORDS } from './geometry/geometry-data.ts';
export { strokeKindsOf } from './extras/lines/stroke-kinds.ts';
export { watchShapes } from './extras/changes/shape-watch.ts';
export type { ShapeWatch } from './extras/changes/shape-watch.ts';
export type { Drawables } from './scene/drawables.ts';
export type { Shape } from './geometry/geometries.ts';
export type { Pose, Poser, SetPose } from './scene/poses.ts';
export type { Scene } from './scene/scene.ts';

// Copies: one mesh drawn many times, with no entity for each
export type { CopySource, TakeCopies } from './scene/copies.ts';

// Queues
export { grown } from './support/arrays.ts';
export { append, copyQueue, createQueue, filterQueue, resetQueue } from './support/queue.ts';
export { createRadixSort } from './support/radix-sort.ts';
export { useSimd } from './simd/simd.ts';
export type { Queue } from './support/queue.ts';

// Textures
export { mipChain, toBytes } from './texture/mipmaps.ts';
export { useDataTextures } from './extras/data-textures.ts';
export type { DataTextures } from './extras/data-textures.ts';
export { untreated } from './texture/variants.ts';
export type { Level } from './texture/mipmaps.ts';
export type { GpuTreatment, Texels, Treatment } from './texture/variants.ts';

// Maps: more textures for an entity
export { useMaps } from './extras/maps/maps.ts';
export type { MapColumns, MapField, MapOptions, Placement } from './extras/maps/map-field.ts';
export type { Maps } from './extras/maps/maps.ts';

// Drawing
export { HDR_MAX } from './shader/common.ts';
export { LINEAR_OUTPUT, VERTEX_COLORS } from './shader/feature.ts';
export { addLightDimmer, setSkyLight } from './features/lights.ts';
export type { LightDimmer, SkyLight } from './features/lights.ts';
export { aimView, createView } from './scene/view.ts';
export { addCopies, addEntityFeature, declareEntityFeature } from './features/entity-feature.ts';
export { BLEND_EQUATIONS, BLEND_FACTORS, NO_COLOR, OPAQUE_STATE, blendState } from './gpu/draw-state.ts';
export type { View } from './scene/view.ts';
export type { InnerViewSource } from './camera/inner-views.ts';
export type { Batch } from './draw/batch.ts';
export type { Painter } from './draw/painter.ts';
export type { ScreenPass } from './draw/programs.ts';
export type { Renderer } from './draw/renderer.ts';
export type { TriangleList } from './draw/triangle-packer.ts';
export type { BlendEquation, BlendFactor, BlendState, DrawState } from './gpu/draw-state.ts';
export type { Image } from './gpu/images.ts';
export type { Attachments } from './gpu/framebuffers.ts';
export type { Readback } from './gpu/framebuffers.ts';
export type { Uniforms } from './gpu/uniforms.ts';
export type { Feature, SurfaceChange, SurfaceInput } from './shader/feature.ts';
export type { FeatureSwitch } from './scene/features.ts';
export type { MeshPass } from './shader/mesh-pass.ts';
export type { Rect } from './support/rect.ts';

// Picking
export { setPickableGlass } from './extras/pickable-glass.ts';
export type { GlassBending, PickableGlass } from './extras/pickable-glass.ts';

// Post-processing
export { addPostStep } from './post/chain.ts';
export { POST_HEAD } from './post/post-shader.ts';
export type { PostPainter, PostStep } from './post/chain.ts';
