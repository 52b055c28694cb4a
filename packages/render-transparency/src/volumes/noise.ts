import { type BakedImage, type Scene, bakeImage } from '@pellucid/core/plugin';

/** The noise repeats after this many wisps, along each axis. */
export const NOISE_PERIOD = 128;
/** Each layer of the lattice is the one before, moved by this. Green holds the next, so one sample reads all 8 corners. */
const [SHIFT_X, SHIFT_Y] = [37, 17];

function hash(x: number, y: number): number {
  let bits = Math.imul((x % NOISE_PERIOD) + (y % NOISE_PERIOD) * NOISE_PERIOD + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  return Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35) >>> 24;
}

export const bakeNoise = (scene: Scene): BakedImage =>
  bakeImage(scene, (oven) => {
    const texels = new Uint8Array(NOISE_PERIOD * NOISE_PERIOD * 4);
    for (let y = 0, at = 0; y < NOISE_PERIOD; y++) {
      for (let x = 0; x < NOISE_PERIOD; x++, at += 4) {
        texels[at] = hash(x, y);
        texels[at + 1] = hash(x + SHIFT_X, y + SHIFT_Y);
      }
    }
    const sampling = { min: 'linear', mag: 'linear', wrapU: 'repeat', wrapV: 'repeat' } as const;
    return oven.create({ format: 'rgba8', width: NOISE_PERIOD, height: NOISE_PERIOD, sampling }, [texels]);
  });

/**
 * `wispsAt` goes from 0 in a gap to 1 in a wisp. Detail that is finer than `stride`, the distance between samples, would
 * crawl as the camera moves, so it fades to its mean.
 */
export const WISPS = `
  uniform sampler2D airNoise;
  float latticeAt(vec3 at) {
    vec3 cell = floor(at), part = smoothstep(0.0, 1.0, at - cell);
    vec2 texel = mod(cell.xy + cell.z * vec2(${SHIFT_X}, ${SHIFT_Y}), ${NOISE_PERIOD}.0) + part.xy + 0.5;
    vec2 layers = textureLod(airNoise, texel / ${NOISE_PERIOD}.0, 0.0).rg;
    return mix(layers.x, layers.y, part.z) - 0.5;
  }
  float wispsAt(vec3 at, float stride) {
    vec2 shown = clamp(2.0 - stride * vec2(1, 2), 0.0, 1.0);
    vec3 turned = vec3(at.y + at.z, at.z + at.x, at.x + at.y) + at * vec3(1, -1, 1) + 0.37;
    return smoothstep(-0.25, 0.25, dot(shown, vec2(0.67 * latticeAt(at), 0.33 * latticeAt(turned))));
  }`;
