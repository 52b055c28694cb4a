import { type Engine, type Geometry, box, cylinder, sphere } from '@pellucid/core';
import { rgb } from '../kit/color.ts';
import { angles } from '../kit/motion.ts';
import { POLISHED } from '../kit/studio.ts';

/** A toy of overlapping opaque parts, under `root`. Returns the parts. */
export function buildRobot(engine: Pick<Engine, 'spawn' | 'createGeometry'>, root: number): number[] {
  const [ball, rod, block] = [sphere({ segments: 48 }), cylinder(), box()].map((shape) => engine.createGeometry(shape));
  const [shell, trim, dark, lamp] = ['#ff6b57', '#fff3e0', '#2b3057', '#7ff5ff'].map(rgb);
  const part = (geometry: Geometry, color: number[], position: number[], scale: number | number[], lean = 0): number =>
    engine.spawn({
      Transform: { parent: root, position, scale, rotation: angles(0, 0, lean) },
      Mesh: { geometry, color, unlit: color === lamp },
      Shading: POLISHED,
    });

  return [
    part(ball, shell, [0, 1.15, 0], [1.25, 1.35, 1.05]),
    part(ball, trim, [0, 1.12, 0.24], [0.8, 0.85, 0.7]),
    part(rod, dark, [0, 1.75, 0], [0.3, 0.8, 0.3]),
    part(ball, trim, [0, 2.2, 0], [1.25, 0.95, 1]),
    part(ball, dark, [0, 2.2, 0.2], [0.98, 0.62, 0.72]),
    part(rod, dark, [0, 2.7, 0], [0.04, 0.6, 0.04]),
    part(ball, shell, [0, 3, 0], 0.17),
    ...[-1, 1].flatMap((side) => [
      part(ball, lamp, [side * 0.19, 2.23, 0.5], [0.14, 0.2, 0.1]),
      part(rod, shell, [side * 0.58, 2.2, 0], [0.36, 0.2, 0.36], 90),
      part(ball, trim, [side * 0.55, 1.48, 0], 0.36),
      part(rod, dark, [side * 0.72, 1.18, 0], [0.15, 0.75, 0.15], side * 28),
      part(ball, shell, [side * 0.9, 0.84, 0], 0.32),
      part(rod, dark, [side * 0.27, 0.5, 0], [0.19, 0.9, 0.19]),
      part(block, shell, [side * 0.29, 0.1, 0.08], [0.38, 0.2, 0.56]),
    ]),
  ];
}
