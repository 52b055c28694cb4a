import type { Attachments, Painter, Queue, Rect, Uniforms } from '@pellucid/core/plugin';

/** Of one use of the lists. They may be those of a frame or two before. */
export interface ListCounts {
  fragments: number;
  /** How many of them found no room. */
  spilled: number;
  /** The longest list. */
  layers: number;
}

/** Draws the meshes once. With `inOrder`, some fragments will find no room, so the meshes must come far to near. */
export type AppendMeshes = (target: Attachments, uniforms: Uniforms, inOrder: boolean) => void;

/** Orders meshes pixel by pixel, in one pass at any depth. */
export interface Lister {
  /** False for what a node cannot express: custom blends, glass that bends, and writing depth. */
  takes(queue: Queue): boolean;
  draw(painter: Painter, queue: Queue, features: number, clipPlanes?: Float32Array): void;
  rehearse(painter: Painter, queue: Queue): void;
}

/** A list of fragments for each pixel, which a back end with atomics offers as the extension 'fragment lists'. */
export interface FragmentLists {
  /**
   * GLSL for the meshes' pass. `uint samplesInFront(bool testsDepth)` gives the samples that nothing opaque hides, and
   * `bool appendFragment(samples, depth, tolerance, rank, vec4 light, vec3 cover)` gives false if there is no room.
   */
  headFor(painter: Painter): string;
  rehearse(painter: Painter): void;
  /** Always `listerFor`. */
  readonly lister: (context: object) => Lister;
  /** Collects the fragments inside `rect`, and blends them onto the picture, on which the painter must be. */
  draw(painter: Painter, rect: Rect, append: AppendMeshes): ListCounts;
}

export const listsOf = (painter: Painter): FragmentLists | undefined =>
  painter.extension('fragment lists') as FragmentLists | undefined;

/** Undefined on a back end without lists. */
export const listerOf = (painter: Painter, context: object): Lister | undefined => listsOf(painter)?.lister(context);
