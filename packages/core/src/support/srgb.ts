/** As the shaders' function of this name: what lies above 1 is linear already. */
export const toLinear = (srgb: number): number =>
  srgb < 0.04045 ? srgb / 12.92 : srgb > 1 ? srgb : ((srgb + 0.055) / 1.055) ** 2.4;

export const fromLinear = (light: number): number =>
  light < 0.0031308 ? light * 12.92 : light > 1 ? light : 1.055 * light ** (1 / 2.4) - 0.055;
