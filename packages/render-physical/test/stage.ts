import { physical } from '@pellucid/render-physical';
import { createStage } from '../../../testing/stage.ts';

export const toSrgb = (light) => (light < 0.0031308 ? light * 12.92 : 1.055 * Math.min(light, 1) ** (1 / 2.4) - 0.055);
export const toLinear = (srgb) => (srgb < 0.04045 ? srgb / 12.92 : ((srgb + 0.055) / 1.055) ** 2.4);

/** A stage with `physical()`, whose camera sees from −1 to 1 without perspective. */
export function createPhysicalStage(options = {}) {
  const stage = createStage({ camera: { projection: 'orthographic', height: 2 }, ...options });
  const engine = stage.engine.use(physical());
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
