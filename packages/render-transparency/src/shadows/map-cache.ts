import type { View } from '@pellucid/core/plugin';
import { type LightMaps, MIN_RESOLUTION, type MapParts, createLightMaps } from './light-maps.ts';

/** Keeps the lights' maps from frame to frame. Cameras with the same layers share them, unless a caster looks at the camera. */
export interface MapCache {
  /** Those that have a place in the atlas, whether this frame uses them or not. */
  readonly all: readonly LightMaps[];
  /** Starts a frame, in which only these lights cast. */
  begin(lights: readonly number[]): void;
  /** Brought up to date. */
  mapsOf(light: number, camera: View): LightMaps;
  isInUse(maps: LightMaps): boolean;
  /** Halves the highest resolution, for good. Returns false if it is as low as can be. */
  stepDown(): boolean;
}

/** Maps are kept for this long, for cameras that take turns and lamps that come back into view. */
const IDLE_FRAMES = 120;

export function createMapCache(parts: MapParts): MapCache {
  const { renderer, warn } = parts.context;
  let all: LightMaps[] = [];
  let frame = 0;
  /** The highest resolution that the GPU may have memory for. */
  let affordable = Infinity;

  const isInUse = (maps: LightMaps): boolean => maps.usedIn === frame;
  const isShared = (maps: LightMaps): boolean => !maps.faces.some(({ casters }) => casters.readsCamera());

  /** It takes the room of those that went unused in the last frame, or a walk past many lamps would hold them all. */
  function add(light: number, camera: View): LightMaps {
    const maps = createLightMaps(parts, light, camera);
    all = [...all.filter(({ layers, usedIn }) => layers !== camera.layers || usedIn >= frame - 1), maps];
    return maps;
  }

  return {
    get all() {
      return all;
    },
    begin(lights) {
      frame++;
      all = all.filter(({ light, usedIn }) => frame - usedIn < IDLE_FRAMES && lights.includes(light));
    },
    mapsOf(light, camera) {
      const known = all.filter((maps) => maps.light === light && maps.layers === camera.layers);
      const maps = known.find((one) => !isInUse(one) || isShared(one)) ?? add(light, camera);
      if (isInUse(maps)) return maps;
      maps.usedIn = frame;
      maps.camera = camera;
      maps.update(Math.min(renderer.maxImageSize(), affordable));
      return maps;
    },
    isInUse,
    stepDown() {
      const highest = Math.max(...all.map(({ resolution }) => resolution));
      if (!(highest > MIN_RESOLUTION)) return false;
      affordable = Math.max(highest >> 1, MIN_RESOLUTION);
      all = [];
      warn('shadow memory', "The GPU is out of memory, so shadows are coarser. Lower the ShadowMap's resolution.");
      return true;
    },
  };
}
