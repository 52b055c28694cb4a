// What stands around the pool, and what lies in it.
import { box, cylinder, sphere, torus } from '@pellucid/core';
import { rgb } from '../kit/color.ts';
import { angles } from '../kit/motion.ts';
import type { PhysicalEngine } from '../kit/physical-engine.ts';
import { POOL } from './lido.ts';
import { paint } from './paint.ts';

/** Eight bands side by side, which a sphere or a cone wears as gores. */
export const stripes = (...colors: string[]): HTMLCanvasElement =>
  paint(512, 4, (brush) => {
    for (let band = 0; band < 8; band++) {
      brush.fillStyle = colors[band % colors.length];
      brush.fillRect(band / 8, 0, 1 / 8, 1);
    }
  });

export function furnish(engine: PhysicalEngine): void {
  const arch = torus({ radius: 0.3, tube: 0.035, segments: 24, sides: 10 });
  for (let at = 1; at < arch.positions.length; at += 3) {
    // Its lower half is drawn out into legs: a long one in the water, and a short one that the terrace hides.
    if (arch.positions[at] > -1e-6) continue;
    const side = Math.sign(arch.positions[at - 1]) || 1;
    arch.positions[at - 1] = side * Math.hypot(arch.positions[at - 1], arch.positions[at]);
    arch.positions[at] = -1.95;
  }
  const [block, rod, ball, pot, hoop, rail] = [
    box(),
    cylinder({ segments: 12 }),
    sphere(),
    cylinder({ radius: 0.36, topRadius: 0.5 }),
    torus({ radius: 0.22, tube: 0.035, sides: 10 }),
    arch,
  ].map((shape) => engine.createGeometry(shape));
  const add = (geometry: typeof block, color: string, position: number[], scale = [1, 1, 1], rotation = angles(0)) =>
    engine.spawn({
      Transform: { position, scale, rotation },
      Mesh: { geometry, color: rgb(color) },
      Physical: { roughness: 0.8 },
    });
  const edge = -POOL.length / 2;

  const ladder = [
    ...[1.5, 2.2].map((x) => add(rail, '#f4f6f8', [x, 0.6, edge], [1, 1, 1], angles(0, 90))),
    ...[-0.15, -0.5, -0.85].map((y) => add(block, '#f4f6f8', [1.85, y, edge + 0.3], [0.7, 0.04, 0.12])),
  ];
  for (const part of ladder) engine.set(part, { Physical: { metalness: 0.7, roughness: 0.25 } });
  add(hoop, '#ffffff', [1.3, 0.04 - POOL.depth, -0.9], [1, 1, 1], angles(90));
  add(hoop, '#ffd020', [0.2, 0.04 - POOL.depth, -0.1], [1, 1, 1], angles(90));

  add(block, '#ffa0ac', [0, 1.6, edge - 3], [15, 3, 0.3]);
  add(block, '#ffc878', [-7.4, 1.6, edge + 0.5], [0.3, 3, 6.7]);
  const texture = engine.createTexture(stripes('#fff', '#2a6cc8'));
  for (const x of [-3, -1.5]) {
    const cushions = [
      add(block, '#ffffff', [x, 0.44, edge - 1.35], [0.8, 0.1, 1.3]),
      add(block, '#ffffff', [x, 0.68, edge - 2.28], [0.8, 0.1, 0.8], angles(38)),
    ];
    for (const cushion of cushions) engine.set(cushion, { Mesh: { texture } });
    for (const z of [0.85, 1.9]) add(block, '#a87448', [x, 0.27, edge - z], [0.76, 0.26, 0.08]);
  }
  for (const [x, z] of [
    [-6.2, edge - 1.8],
    [-6.2, edge + 1.6],
    [0.4, edge - 2.1],
    [3.2, edge - 2.1],
  ]) {
    add(pot, '#d07850', [x, 0.42, z], [0.7, 0.56, 0.7]);
    add(rod, '#6a4a30', [x, 0.8, z], [0.07, 0.6, 0.07]);
    add(ball, '#5c9448', [x, 1.35, z], [0.85, 0.85, 0.85]);
  }
}
