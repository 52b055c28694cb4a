import type { World } from 'bitecs';
import type { PictureSettings } from '../draw/renderer.ts';
import { checkColor } from '../ecs/fields.ts';
import type { Canvas } from '../gpu/gpu.ts';
import type { Color } from '../support/color.ts';
import { checkFlags, fail, reasonOf, show } from '../support/errors.ts';

export interface EngineOptions {
  canvas: Canvas;
  /** RGB or RGBA. Opaque black by default; alpha 0 lets the page show. */
  clearColor?: Color | undefined;
  /** 4× MSAA. On by default. */
  antialias?: boolean | undefined;
  /** Blends in linear light, not in sRGB numbers. */
  linearBlending?: boolean | undefined;
  /** The picture holds 16-bit floats: light above 1, and the hue of faint layers. */
  hdr?: boolean | undefined;
  /** Canvas pixels for each CSS pixel. By default, the display's. */
  pixelRatio?: number | undefined;
  /** A cap on the pixel ratio. At 2, a phone whose ratio is 3 fills under half the pixels. None by default. */
  maxPixelRatio?: number | undefined;
  /** The game's own bitECS world. */
  world?: World | undefined;
}

export interface Settings extends PictureSettings {
  readonly world: World | undefined;
  readonly asked: Record<'pixelRatio' | 'maxPixelRatio', number | undefined>;
  /** The ratio in force. */
  readonly pixelRatio: number;
}

export function checkClearColor(color: Color): number[] {
  try {
    return Array.from(checkColor(color, 4));
  } catch (error) {
    return fail(`clearColor is wrong. ${reasonOf(error)}`);
  }
}

export function checkRatio(name: string, ratio: number | undefined): number | undefined {
  const isValid =
    ratio === undefined || (Number.isFinite(ratio) && ratio > 0) || (name === 'maxPixelRatio' && ratio === Infinity);
  return isValid ? ratio : fail(`${name} must be a number above 0, not ${show(ratio)}.`);
}

export function settingsOf(options: Omit<EngineOptions, 'canvas'>): Settings {
  const { clearColor = [0, 0, 0, 1], antialias = true, linearBlending = false, hdr = false, world } = options;
  checkFlags({ antialias, linearBlending, hdr });
  const asked = {
    pixelRatio: checkRatio('pixelRatio', options.pixelRatio),
    maxPixelRatio: checkRatio('maxPixelRatio', options.maxPixelRatio),
  };
  return {
    clearColor: checkClearColor(clearColor),
    antialias,
    linearBlending,
    hdr,
    asked,
    get pixelRatio() {
      return Math.min(asked.pixelRatio ?? globalThis.devicePixelRatio ?? 1, asked.maxPixelRatio ?? Infinity);
    },
    world,
  };
}
