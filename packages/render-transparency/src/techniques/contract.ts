import type { Painter, Queue, Scene } from '@pellucid/core/plugin';
import type { BlendPreset } from '../blending/blend.ts';

/** The techniques that `transparency()` knows. Their order is stored in snapshots, so it never changes. */
export const TECHNIQUES = ['sorted', 'triangles', 'weighted', 'peel', 'dual-peel', 'a-buffer', 'exact'] as const;

export type TechniqueName = (typeof TECHNIQUES)[number];

/** Not among those, since a snapshot stores a game's own techniques by their places after them. */
export const LINKED_LIST = 'linked-list';

/** What the transparency plugin did in the last frame, summed over the cameras. */
export interface TransparencyStats {
  /** How many visible meshes each queue held. */
  opaque: number;
  cutout: number;
  transparent: number;
  /** How many of the transparent ones `exact` could not order as wholes. */
  tangled: number;
  /** The most surfaces at one pixel, by the techniques that count them. Those that `exact` has in order count as one. */
  layers: number;
  /** How many of those were past `maxLayers` or the budget, and so blended in an approximate order. */
  approximatedLayers: number;
  /** How many meshes reach into those layers, under `exact` and `peel`; and how many went to linked lists that overflowed. */
  approximated: number;
  /** How many fragments went to linked lists, a frame or two ago. */
  fragments: number;
  /** How many of those found no room, and so were blended in an approximate order. */
  approximatedFragments: number;
}

export interface TechniqueContext {
  readonly scene: Scene;
  readonly stats: TransparencyStats;
  blendOf(entity: number): BlendPreset | 'custom';
  /** Whether any of its fragments can have an alpha of 1. */
  mayBeSolid(entity: number): boolean;
  testsDepth(entity: number): boolean;
}

/**
 * Blends a queue onto the picture. The queue is sorted far to near, is not empty, and must not be changed. It may be
 * called several times for one camera: once for each `order`, and around fades and meshes with passes of their own.
 */
export type DrawTransparents = (painter: Painter, queue: Queue, maxLayers: number) => void;

/** A way of getting blended surfaces into the right order. */
export interface Technique {
  readonly name: string;
  /** The blends that it can express; by default, all. Other entities are blended afterwards, in sorted order. */
  readonly blends?: readonly BlendPreset[];
  /** WebGL extensions without which another technique stands in. */
  readonly extensions?: readonly string[];
  /** Whether it draws into images of its own, and so needs `painter.sceneDepth()`. */
  readonly needsSceneDepth?: boolean;
  /** Called once for each engine that uses it. */
  create(context: TechniqueContext): DrawTransparents;
  /**
   * Makes the function that `engine.warmUp()` calls in place of the other. Its queue holds every blended mesh, seen or
   * not and unsorted, and its painter only notes the passes. If the technique always draws the same ones, give `create`.
   */
  rehearse?(context: TechniqueContext): DrawTransparents;
}

/** The built-in techniques that draw shells among the other meshes, so that the queue is not parted at them. */
export const perPixelTechniques = new WeakSet<Technique>();

export const perPixel = (technique: Technique): Technique => (perPixelTechniques.add(technique), technique);

/** Records that a pixel had `layers` surfaces, of which `limit` could be ordered. */
export function reportLayers(stats: TransparencyStats, layers: number, limit: number): void {
  stats.layers = Math.max(stats.layers, layers);
  stats.approximatedLayers = Math.max(stats.approximatedLayers, layers - limit);
}
