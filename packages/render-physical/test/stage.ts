import { physical } from '@pellucid/render-physical';
import { createStage } from '../../../test-kit/stage.ts';

export const toSrgb = (light) => (light < 0.0031308 ? light * 12.92 : 1.055 * Math.min(light, 1) ** (1 / 2.4) - 0.055);
export const toLinear = (srgb) => (srgb < 0.04045 ? srgb / 12.92 : ((srgb + 0.055) / 1.055) ** 2.4);

/** A stage with `physical()`, whose camera sees from −1 to 1 without perspective. `first` is a plugin to use before it. */
export function createPhysicalStage({ first = () => {}, ...options } = {}) {
  const stage = createStage({ camera: { projection: 'orthographic', height: 2 }, ...options });
  const engine = stage.engine.use(first).use(physical());
  return {
    ...stage,
    /** A physical pane that fills the picture. */
    surface: (Physical, { Mesh, Transform, ...others } = {}) =>
      engine.spawn({
        Transform: { position: [0, 0, -3], ...Transform },
        Mesh: { geometry: stage.square, ...Mesh },
        Physical,
        ...others,
      }),
    /** A texture from rows of RGBA bytes. */
    texture: (rows, settings) =>
      engine.createTexture(
        { width: rows[0].length, height: rows.length, data: new Uint8Array(rows.flat(2)) },
        { filter: 'nearest', ...settings },
      ),
  };
}

export const grey = (light) => Array(3).fill(toSrgb(light));
export const dot = (a, b) => a.reduce((sum, part, k) => sum + part * b[k], 0);
export const unit = (vector) => vector.map((part) => part / Math.hypot(...vector));

/** The options of a directional light that lies toward a direction. */
export const sunToward = (position, Light = {}) => ({ Transform: { position, lookAt: [0, 0, 0] }, Light });

/** GGX with height-correlated masking, times the cosine and π, without Fresnel. All three vectors are of length 1. */
export function ggx(roughness, normal, toCamera, toLight) {
  const a2 = roughness ** 4;
  const [seen, lit] = [dot(normal, toCamera), dot(normal, toLight)];
  const aligned = dot(normal, unit(toCamera.map((part, k) => part + toLight[k])));
  const lambda = (cosine) => (Math.sqrt(1 + a2 * (1 / cosine ** 2 - 1)) - 1) / 2;
  return a2 / (aligned ** 2 * (a2 - 1) + 1) ** 2 / (1 + lambda(seen) + lambda(lit)) / (4 * seen);
}
