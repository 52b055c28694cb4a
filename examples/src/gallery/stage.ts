import type { Stats } from '@pellucid/core';
import type GUI from 'lil-gui';

export type Readings = Record<string, string | number>;

/** What the gallery lends to a scene. Each scene has the page to itself, so it has nothing to clean up. */
export interface Stage {
  /** Fills `element`. It has no context yet, so it can also go to another library or to a worker. */
  readonly canvas: HTMLCanvasElement;
  /** For overlays and more canvases. */
  readonly element: HTMLElement;
  readonly gui: GUI;
  /** For a menu: these techniques, and 'linked-list' if the scene's engine is on WebGPU. */
  techniques(names: readonly string[]): string[];
  /** Steps an engine every frame, and shows its statistics. */
  run(engine: { step(dt: number): void; readonly stats: Stats }): void;
  /** For a scene with a loop of its own. Callbacks and engines run in turn, each awaited, as they were added. */
  onFrame(callback: (dt: number) => unknown): void;
  /** Adds figures to the statistics. */
  report(read: () => Readings): void;
  /** Shows plain text over the picture; '' hides it. */
  say(text: string, tone?: 'note' | 'error'): void;
}

/** The default export of a file in scenes/. What it returns is handed to tests, as `gallery.scene`. */
export type Scene = (stage: Stage) => unknown;
