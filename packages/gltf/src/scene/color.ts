export const clamp01 = (value: number): number => (value > 0 ? Math.min(value, 1) : 0);

/** glTF's factors and vertex colours are linear light, and the engine's colours are sRGB numbers. */
export function toSrgb(linear: number): number {
  if (linear >= 1) return 1;
  return linear > 0.0031308 ? 1.055 * linear ** (1 / 2.4) - 0.055 : 12.92 * clamp01(linear);
}
