import type { Scene } from '../scenes/scene.ts';
import { withEmitters } from './with-emitters.ts';

export interface Entry {
  canvas: HTMLCanvasElement;
  antialias: boolean;
  scene: Scene;
  /** What follows the colon in a name such as `three:batched`. */
  setup?: string;
}

/** A scene, built in one engine. All of these calls are timed. */
export interface Contestant {
  /** Copies the scene's pose into the engine, as a game's update would. */
  move(): void;
  draw(): void;
  /** Removes entities, and spawns others like them. */
  respawn?(indices: Uint32Array): void;
}

export type Build = (entry: Entry) => Contestant | Promise<Contestant>;

/** Loaded on demand, so that a page holds only the engine that it measures. */
export const ENGINES: Record<string, () => Promise<{ build: Build }>> = {
  pellucid: () => withEmitters(import('./pellucid.ts'), import('./pellucid-emitters.ts')),
  webgpu: () => import('./pellucid-webgpu.ts'),
  floor: () => import('./floor.ts'),
  three: () => import('./three.ts'),
  babylon: () => withEmitters(import('./babylon.ts'), import('./babylon-emitters.ts')),
  playcanvas: () => import('./playcanvas.ts'),
};
