import type { GeometryData } from '@pellucid/core';
import { quad } from '@pellucid/core';
import { vec3 } from 'gl-matrix';

export type Height = (x: number, z: number) => number;

/** Ground that reaches `radius` each way, finest in the middle. */
export function terrain(radius: number, heightAt: Height): GeometryData {
  const shape = quad({ width: 2, height: 2, columns: 80, rows: 80 });
  const spread = (share: number): number => share * Math.abs(share) * radius;
  for (let i = 0; i < shape.positions.length; i += 3) {
    const [x, z] = [spread(shape.positions[i]), -spread(shape.positions[i + 1])];
    const y = heightAt(x, z);
    shape.positions.splice(i, 3, x, y, z);
    shape.normals.splice(i, 3, ...vec3.normalize([0, 0, 0], [y - heightAt(x + 0.1, z), 0.1, y - heightAt(x, z + 0.1)]));
  }
  return shape;
}

/** Gentle swells nearby, and hills in the distance. */
export const rollingHills: Height = (x, z) => {
  const far = Math.min(Math.max(Math.hypot(x, z) - 26, 0) / 150, 1);
  const hills = 1.2 + Math.sin(x * 0.031 + 1) * Math.cos(z * 0.027) + 0.35 * Math.sin(x * 0.083 + z * 0.06);
  return 0.3 * Math.sin(x * 0.25) * Math.cos(z * 0.21) + far * hills * 11;
};
