import type { Scene } from '../scene/scene.ts';
import type { View } from '../scene/view.ts';

/** How a mesh of glass bends light. */
export interface GlassBending {
  /**
   * A 'slab' shifts the picture by its thickness. A ray that meets a 'surface', from either side, is bent into it for
   * good. A 'body' has an inside, and its back faces, drawn or not, are where a ray leaves.
   */
  form: 'slab' | 'surface' | 'body';
  /** How much of that the camera's picture shows, from 0 to 1. */
  strength: number;
}

/** What a plugin that draws glass tells `picking()`, so that a pick can look through it. */
export interface PickableGlass {
  /** GLSL that has `s`. For a fragment of glass it sets the floats `ior` and `thickness`, and the bool `isClear`. */
  optics: string;
  isInUse(): boolean;
  /** Undefined for what is not glass. */
  bendingOf(drawable: number, camera: View): GlassBending | undefined;
}

export const glassByScene = new WeakMap<Scene, PickableGlass>();

export const setPickableGlass = (scene: Scene, glass: PickableGlass): void => void glassByScene.set(scene, glass);
