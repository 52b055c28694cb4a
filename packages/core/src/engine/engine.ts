import type { World } from 'bitecs';
import type { CameraComponent, CameraMatricesComponent } from '../camera/camera.ts';
import type { HiddenComponent, LayersComponent } from '../camera/layers.ts';
import type { Renderer } from '../draw/renderer.ts';
import type { Stats } from '../draw/stats.ts';
import type { EntityChanges, EntityOptions } from '../ecs/component.ts';
import type { DefineComponent } from '../ecs/entities.ts';
import type { BillboardComponent } from '../features/billboard.ts';
import type { DecalComponent } from '../features/decal.ts';
import type { FogComponent } from '../features/fog.ts';
import type { InverseSquareComponent, LightComponent, SpotConeComponent } from '../features/lights.ts';
import type { ShadingComponent } from '../features/shading.ts';
import type { UvRectComponent } from '../features/uv-rect.ts';
import type { Stage, System } from '../frame/schedule.ts';
import type { Geometry } from '../geometry/geometries.ts';
import type { GeometryData } from '../geometry/geometry-data.ts';
import type { Canvas } from '../gpu/gpu.ts';
import type { Material, MaterialOptions, MaterialUniform } from '../material/materials.ts';
import type { MeshComponent } from '../scene/mesh.ts';
import type { Scene } from '../scene/scene.ts';
import type { Color } from '../support/color.ts';
import type { Warn } from '../support/errors.ts';
import type { TextureOptions, TextureSource } from '../texture/texture-source.ts';
import type { LoadTextureOptions, RenderTarget, RenderTargetOptions, Texture } from '../texture/textures.ts';
import type { TransformComponent } from '../transform/transform.ts';

export interface CoreComponents {
  Transform: TransformComponent;
  Mesh: MeshComponent;
  Camera: CameraComponent;
  CameraMatrices: CameraMatricesComponent;
  Light: LightComponent;
  SpotCone: SpotConeComponent;
  InverseSquare: InverseSquareComponent;
  Shading: ShadingComponent;
  UvRect: UvRectComponent;
  Billboard: BillboardComponent;
  Fog: FogComponent;
  Decal: DecalComponent;
  Layers: LayersComponent;
  Hidden: HiddenComponent;
}

export interface EngineMembers<Components, Api> {
  readonly world: World;
  readonly canvas: Canvas;
  readonly components: Components;
  readonly stats: Readonly<Stats>;
  /** RGBA. Assign a whole new colour to change it. */
  get clearColor(): ArrayLike<number>;
  set clearColor(color: Color);
  /** Canvas pixels for each CSS pixel; undefined follows the display. */
  pixelRatio: number | undefined;
  /** A cap on the pixel ratio, be it the display's or `pixelRatio`; undefined is none. */
  maxPixelRatio: number | undefined;

  /** Installs a plugin, and returns this engine with the plugin's components and members in its type. */
  use<MoreComponents = unknown, MoreApi = unknown>(
    plugin: Plugin<MoreComponents, MoreApi>,
  ): Engine<Components & MoreComponents, Api & MoreApi>;

  /** Makes an entity, a plain bitECS id. If any option is wrong it throws, and nothing is made. */
  spawn(options?: EntityOptions<Components>): number;
  /** Adds or changes components; `null` removes one. If any option is wrong it throws, and nothing changes. */
  set(entity: number, changes: EntityChanges<Components>): void;
  /**
   * Copies an entity or a prefab and all under it, with the components of the engine and its plugins. `changes` go on
   * the copy's root, which is returned, as with `set`. If any is wrong it throws, and nothing is made.
   */
  clone(entity: number, changes?: EntityChanges<Components>): number;
  /** Removes an entity and all its descendants. */
  despawn(entity: number): void;
  /** 16 numbers, in columns. Each call looks through all Transforms for changes, so keep it out of hot loops. */
  worldMatrix<Out extends { [index: number]: number } = number[]>(entity: number, out?: Out): Out;

  createGeometry(data: GeometryData): Geometry;
  createTexture(source: TextureSource, options?: TextureOptions): Texture;
  loadTexture(source: string | URL | Blob, options?: LoadTextureOptions): Promise<Texture>;
  createRenderTarget(options: RenderTargetOptions): RenderTarget;
  createMaterial<Values extends Record<string, MaterialUniform> = Record<never, never>>(
    options: MaterialOptions<Values>,
  ): Material<Values>;

  /** Returns the function that removes the system. */
  addSystem(stage: Stage, system: System): () => void;
  /**
   * Resolves when every shader and texture that the present entities can need is ready, seen or not. It draws nothing,
   * and the loop may run meanwhile. It rejects if a shader does not compile, and resolves early if the engine is
   * disposed or its context is lost.
   */
  warmUp(): Promise<void>;
  /** Runs one whole frame now. If a system throws, the frame is still finished, and then the error is thrown. */
  step(dt?: number): void;
  start(): void;
  stop(): void;
  /** Frees all that the engine holds. The entities of a world that the game supplied stay in it. */
  dispose(): void;
}

export type Engine<Components = CoreComponents, Api = unknown> = EngineMembers<Components, Api> & Api;

/** All that a plugin can reach. The engine's own plugins have nothing more. */
export interface PluginContext {
  readonly engine: Engine;
  readonly scene: Scene;
  readonly renderer: Renderer;
  readonly defineComponent: DefineComponent;
  readonly warn: Warn;
  /** The mask of the layers that an entity shows on, to be tested against `View.layers`; 0 if it is hidden as of the last cull stage. */
  layersOf(entity: number): number;
  /** Runs the stages from transform to sort, so that work between frames sees the latest changes. */
  refresh(): void;
  onDispose(cleanUp: () => void): void;
}

/** `components` gives the types of those that it has defined; the members of `api` are added to the engine. */
export type Plugin<Components = unknown, Api = unknown> = (
  context: PluginContext,
) => { components?: Components; api?: Api } | void;

// oxlint-disable-next-line no-explicit-any -- a plugin may bring anything
type PluginOrFactory = Plugin<any, any> | ((...options: never[]) => Plugin<any, any>);

type Brought<Given, Part extends 'components' | 'api'> = Given extends (...options: never[]) => infer Result
  ? Result extends (context: PluginContext) => unknown
    ? Brought<Result, Part>
    : Part extends keyof Exclude<Result, void>
      ? Required<Exclude<Result, void>>[Part]
      : unknown
  : never;

type BroughtByAll<Plugins, Part extends 'components' | 'api'> = Plugins extends readonly [infer First, ...infer Rest]
  ? Brought<First, Part> & BroughtByAll<Rest, Part>
  : unknown;

/** An engine that uses these plugins, or the plugins that these make: `EngineWith<[typeof transparency, typeof picking]>`. */
export type EngineWith<Plugins extends readonly PluginOrFactory[]> = Engine<
  CoreComponents & BroughtByAll<Plugins, 'components'>,
  BroughtByAll<Plugins, 'api'>
>;
