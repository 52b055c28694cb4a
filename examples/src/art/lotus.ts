import { sphere } from '@pellucid/core';
import { ramp, rgb } from '../kit/color.ts';
import { angles, onCircle } from '../kit/motion.ts';
import type { ShadowedEngine } from '../kit/shadowed-engine.ts';
import { POLISHED } from '../kit/studio.ts';

const PETALS = 26;
const DYES = ['#ffd030', '#ff3d71', '#9b5cff', '#1e9bff', '#19d3a2'].map(rgb);

/** A glass flower whose petals pass through one another, on the floor. */
export function addLotus(engine: ShadowedEngine): void {
  const geometry = engine.createGeometry(sphere({ radius: 1, segments: 20 }));
  for (let i = 0; i < PETALS; i++) {
    const [out, turns] = [i / PETALS, i * 0.382];
    const [lean, length] = [0.2 + out * 1.2, 0.9 + out * 0.2];
    engine.spawn({
      Transform: {
        position: onCircle(turns, length * Math.sin(lean), 0.4 + length * Math.cos(lean)),
        rotation: angles((lean * 180) / Math.PI, turns * 360),
        scale: [0.3 + out * 0.25, length, 0.13],
      },
      Mesh: { geometry, color: ramp(DYES, out) },
      Transparency: { opacity: 0.6 },
      Shading: POLISHED,
      Shadows: { receive: false },
    });
  }
}
