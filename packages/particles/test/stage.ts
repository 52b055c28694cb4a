import { picking } from '@pellucid/core';
import { particles } from '@pellucid/particles';
import { createStage } from '../../../test-kit/stage.ts';

/** At z = −4 a world unit is 8 pixels, and the origin is at pixel (32, 32). */
export function createParticleStage(options) {
  const stage = createStage(options);
  const engine = stage.engine.use(particles()).use(picking());
  return {
    ...stage,
    /** An emitter of one white square that stays as it is, unless told otherwise. */
    emit: (position, Emitter, { Mesh, Transform, ...others } = {}) =>
      engine.spawn({
        Transform: { position, ...Transform },
        Emitter: { burst: 1, speed: 0, lifetime: 100, size: 2, opacity: 1, ...Emitter },
        Mesh: { unlit: true, ...Mesh },
        ...others,
      }),
    /** Moves an entity through points at z = −4, a frame of `dt` for each. */
    walk(entity, points, dt = 0.1) {
      for (const [x, y, z = -4] of points) {
        engine.set(entity, { Transform: { position: [x, y, z] } });
        engine.step(dt);
      }
    },
  };
}

export const isLit = ([r, g, b]) => r + g + b > 0;
