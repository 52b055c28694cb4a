import type { Vector } from '../support/vector.ts';

export const clamp01 = (value: number): number => (value > 0 ? Math.min(value, 1) : 0);

/** glTF's factors and vertex colours are linear light, and the engine's colours are sRGB numbers. */
export const toSrgb = (linear: number): number =>
  linear >= 1 ? 1 : linear > 0.0031308 ? 1.055 * linear ** (1 / 2.4) - 0.055 : 12.92 * clamp01(linear);

/** Above white, the engine's colours go on as linear light. */
export const toOpenSrgb = (linear: number): number => (linear > 1 ? linear : toSrgb(linear));

export const toColor = (linear: number[] = [1, 1, 1]): Vector => linear.slice(0, 3).map(toSrgb) as Vector;
