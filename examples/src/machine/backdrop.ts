import { sphere } from '@pellucid/core';
import { rgb } from '../kit/color.ts';
import { NOISE } from '../kit/noise.ts';
import type { MachineEngine } from './workshop.ts';

/** Brightest behind the origin, from wherever it is seen. The noise hides the gradient's bands. */
const GLOW = `${NOISE}
  void surface(inout Surface s) {
    float away = distance(s.toCamera, -normalize(s.position));
    s.color = mix(vec3(0.02, 0.025, 0.07), vec3(0.07, 0.12, 0.27), exp(-away * away * 90.0));
    s.color += (hash(gl_FragCoord.xy) - 0.5) / 255.0;
  }`;

/** A dark surround, and lights from three sides to pick out the edges. */
export function addBackdrop(engine: MachineEngine): void {
  engine.spawn({
    Mesh: {
      geometry: engine.createGeometry(sphere({ radius: 50, segments: 16 })),
      material: engine.createMaterial({ name: 'backdrop', fragment: GLOW }),
      unlit: true,
      doubleSided: true,
    },
  });
  engine.spawn({ Light: { type: 'ambient', color: rgb('#74788c') } });
  for (const [position, color] of [
    [[3, 8, 5], '#c8bca8'],
    [[8, -2, 1], '#506080'],
    [[-4, -6, 3], '#405888'],
  ] as const) {
    engine.spawn({ Transform: { position, lookAt: [0, 0, 0] }, Light: { color: rgb(color) } });
  }
}
