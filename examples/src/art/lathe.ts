import type { GeometryData } from '@pellucid/core';
import { vec2 } from 'gl-matrix';
import { mix } from '../kit/color.ts';
import { TURN } from '../kit/motion.ts';

/** The corners of half a cross-section, with the solid on their left: out along the bottom, then up. Each is rounded. */
export type Outline = [radius: number, y: number, rounding?: number][];

const STEPS_PER_CORNER = 4;

function ringsOf(outline: Outline): { place: number[]; along: vec2 }[] {
  const corners = outline.map(([radius, y]) => [radius, y]);
  const way = (from: number[], to: number[]): vec2 => vec2.normalize([0, 0], [to[0] - from[0], to[1] - from[1]]);
  return corners.flatMap((corner, i) => {
    const [before, after] = [corners[i - 1], corners[i + 1]];
    if (!before || !after) return [{ place: corner, along: way(before ?? corner, after ?? corner) }];
    const [start, end] = [before, after].map((other) =>
      mix(corner, other, Math.min((outline[i][2] ?? 0.02) / vec2.distance(corner as vec2, other as vec2), 0.49)),
    );
    return Array.from({ length: STEPS_PER_CORNER + 1 }, (_, step) => {
      const share = step / STEPS_PER_CORNER;
      const [from, to] = [mix(start, corner, share), mix(corner, end, share)];
      return { place: mix(from, to, share), along: way(from, to) };
    });
  });
}

/** Turns an outline about the y axis. `flutes` are ribs in its normals alone, which wind by `twist` radians a unit. */
export function lathe(
  outline: Outline,
  { flutes = 0, twist = 0, sides = Math.max(32, flutes * 4) } = {},
): GeometryData {
  const data = { positions: [] as number[], normals: [] as number[], indices: [] as number[] };
  ringsOf(outline).forEach(({ place: [radius, y], along }, ring) => {
    for (let side = 0; side < sides; side++) {
      const angle = (side / sides) * TURN;
      const facing = angle + 0.2 * Math.sin(flutes * (angle + twist * y));
      data.positions.push(radius * Math.sin(angle), y, radius * Math.cos(angle));
      data.normals.push(along[1] * Math.sin(facing), -along[0], along[1] * Math.cos(facing));
      const [here, next] = [ring * sides + side, ring * sides + ((side + 1) % sides)];
      if (ring > 0) data.indices.push(here - sides, next - sides, next, here - sides, next, here);
    }
  });
  return data;
}
