import { type Level, type Texels, type Treatment, mipChain, toBytes } from '@pellucid/core/plugin';

export function premultipliedLevel({ width, height, data, premultiplied }: Texels): Level {
  if (premultiplied) return { width, height, data };
  const product = Float32Array.from(data);
  for (let at = 0; at < data.length; at += 4) for (let k = 0; k < 3; k++) product[at + k] *= data[at + 3] / 255;
  return { width, height, data: product };
}

/** Filtering premultiplied texels weighs each colour by its alpha, so a clear texel's colour never shows as a fringe. */
export const forBlending: Treatment = (texels) => {
  const base = premultipliedLevel(texels);
  return { levels: (texels.mipmaps ? mipChain(base) : [base]).map(toBytes), premultiplied: true };
};
