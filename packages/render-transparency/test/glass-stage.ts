import { createStage } from '../../../test-kit/stage.ts';

export const toSrgb = (light) => (light <= 0.0031308 ? light * 12.92 : 1.055 * light ** (1 / 2.4) - 0.055);
export const srgb = (...light) => light.map(toSrgb);
export const turned = (angle) => [0, Math.sin(angle / 2), 0, Math.cos(angle / 2)];

/** A stage in linear light whose camera sees from −2 to 2 along parallel rays, with a white wall at −10. */
export function createGlassStage({ wall: wallColor = [1, 1, 1], ...options } = {}) {
  const stage = createStage({ linearBlending: true, camera: { projection: 'orthographic', height: 4 }, ...options });
  const wall = wallColor && stage.pane(-10, wallColor, undefined, { Transform: { scale: [20, 20, 1] } });
  const size = stage.canvas.width;
  return {
    ...stage,
    wall,
    /** A 2×2 pane of glass that reflects nothing unless it is given an index. */
    glass: (z, color, Transmission = {}, { Transparency, ...others } = {}) =>
      stage.pane(z, color, Transparency, { Transmission: { ior: 1, ...Transmission }, ...others }),
    /** An upright opaque or blended bar. */
    bar: (x, z, width, color, Transparency) =>
      stage.pane(z, color, Transparency, { Transform: { position: [x, 0, z], scale: [width / 2, 3, 1] } }),
    /** The pixel at a place in the world. */
    at: (picture, x, y = 0) => picture.at(Math.floor(((x + 2) / 4) * size), Math.floor(((2 - y) / 4) * size)),
  };
}
