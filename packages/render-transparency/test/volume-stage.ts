import { shadows, volumes } from '@pellucid/render-transparency';
import { createStage } from '../../../test-kit/stage.ts';

/** What `behind` looks like through `length` of an even medium that shows `color`. */
export const through = (behind, color, density, length) =>
  behind.map((value, k) => color[k] + (value - color[k]) * Math.exp(-density * length));

export const mixed = (under, color, alpha) => under.map((value, k) => value + (color[k] - value) * alpha);

/** Where the middle of a pixel is, from −1 to 1. */
export const across = (pixel, size = 64) => ((pixel + 0.5) / size) * 2 - 1;

/** By default the camera has no perspective, and sees from −1 to 1 in x and y. */
export function createVolumeStage(options = {}) {
  const stage = createStage({ camera: { projection: 'orthographic', height: 2 }, ...options });
  const engine = stage.engine.use(volumes()).use(shadows());
  let spawned = [];
  const noted = (entity) => (spawned.push(entity), entity);
  const spawn = (components) => noted(engine.spawn(components));
  return {
    ...stage,
    engine,
    spawn,
    pane: (...given) => noted(stage.pane(...given)),
    /** An unlit volume that fills the view between two depths. */
    slab: (near, far, Volume, { Transform, ...others } = {}) =>
      spawn({
        Transform: { position: [0, 0, -(near + far) / 2], scale: [40, 40, far - near], ...Transform },
        Volume: { unlit: true, ...Volume },
        ...others,
      }),
    /** Draws what has been spawned, and then takes it away, so that one engine serves many cases. */
    show() {
      const picture = stage.draw();
      for (const entity of spawned.toReversed()) engine.despawn(entity);
      spawned = [];
      return picture;
    },
  };
}
