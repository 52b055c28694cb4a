import type { Engine } from '@pellucid/core';
import { shadows, volumes } from '@pellucid/render-transparency';
import { SUN } from '../scenes/scene.ts';
import { AMBIENT, MISTS, SHADOWS, SPOT, type YardScene } from '../scenes/yard.ts';

/** The yard's lights and its air. */
export function lightYard(base: Engine, { air }: YardScene): void {
  const engine = base.use(shadows());
  const lookAt = [0, 0, 0];
  engine.spawn({ Light: { type: 'ambient', color: [AMBIENT, AMBIENT, AMBIENT] } });
  engine.spawn({
    Transform: { position: SUN.position.map((part) => part / 10), lookAt },
    Light: { intensity: SUN.intensity },
    ShadowMap: SHADOWS,
  });
  engine.spawn({
    Transform: { position: SPOT.position, lookAt },
    Light: { type: 'spot', intensity: SPOT.intensity, range: SPOT.range },
    SpotCone: { outerAngle: SPOT.angle },
    InverseSquare: {},
    ShadowMap: { resolution: SHADOWS.resolution },
  });
  if (air === 'clear') return;
  const misty = engine.use(volumes());
  for (const { position, scale, ...mist } of MISTS)
    misty.spawn({ Transform: { position, scale }, Volume: { ...mist, unlit: air === 'unlit' } });
}
