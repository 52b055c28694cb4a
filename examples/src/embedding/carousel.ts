import { type CoreComponents, type Engine, box, sphere, torus } from '@pellucid/core';
import type { TransparencyComponents } from '@pellucid/render-transparency';
import { JEWELS } from '../kit/color.ts';
import { angles, animate, onCircle } from '../kit/motion.ts';
import { POLISHED } from '../kit/studio.ts';

/** A turning ring of glass shapes. Returns them. */
export function addCarousel(engine: Engine<CoreComponents & TransparencyComponents>): number[] {
  const shapes = [sphere({ radius: 0.7 }), torus(), box()].map((shape) => engine.createGeometry(shape));
  const hub = engine.spawn({ Transform: { position: [0, 1, 0] } });
  animate(engine, (time) => engine.set(hub, { Transform: { rotation: angles(0, time * 17) } }));
  return Array.from({ length: 9 }, (_, i) =>
    engine.spawn({
      Transform: { parent: hub, position: onCircle(i / 9, 2.6), lookAt: [0, 0.6, 0] },
      Mesh: { geometry: shapes[i % shapes.length], color: JEWELS[i % JEWELS.length], doubleSided: true },
      Transparency: { opacity: 0.4 },
      Shading: POLISHED,
      Glass: {},
    }),
  );
}
