import { type GeometryData, cylinder, quad } from '@pellucid/core';
import { vec3 } from 'gl-matrix';
import { angles, onCircle } from '../kit/motion.ts';
import type { Random } from '../kit/random.ts';

/** A unit card that stands on its origin. Its normals point up, so that it is lit like the ground. */
export function card(): GeometryData {
  const shape = quad();
  return {
    ...shape,
    positions: shape.positions.map((value, i) => (i % 3 === 1 ? value + 0.5 : value)),
    normals: shape.normals.map((_, i) => Number(i % 3 === 1)),
  };
}

/** A tree about five units tall, as its wood and its leaf cards. */
export function tree(random: Random): { wood: GeometryData; crown: GeometryData } {
  const [wood, crown] = [0, 1].map(() => ({
    positions: [] as number[],
    normals: [] as number[],
    uvs: [] as number[],
    indices: [] as number[],
  }));

  function append(
    to: typeof wood,
    shape: typeof wood,
    place: (point: vec3) => vec3,
    normalAt: (point: vec3, placed: vec3) => vec3,
  ): void {
    to.indices.push(...shape.indices.map((index) => index + to.positions.length / 3));
    to.uvs.push(...shape.uvs);
    for (let i = 0; i < shape.positions.length; i += 3) {
      const point = shape.positions.slice(i, i + 3);
      const placed = place(point);
      to.positions.push(...placed);
      to.normals.push(...vec3.normalize([0, 0, 0], normalAt(point, placed)));
    }
  }

  function addLimb(from: number[], to: number[], radius: number): void {
    const shape = cylinder({ radius, topRadius: radius * 0.55, segments: 7 });
    const place = ([x, y, z]: vec3): vec3 => vec3.add([0, 0, 0], vec3.lerp([0, 0, 0], from, to, y + 0.5), [x, 0, z]);
    append(wood, shape, place, ([x, , z]) => [x, 0.01, z]);
  }

  /** Normals point out of the bough, so that its cards are lit as one soft ball. */
  function addBough(centre: number[]): void {
    for (let i = 0; i < 26; i++) {
      const rise = random(-0.6, 1);
      const at = vec3.add([0, 0, 0], centre, onCircle(random(), Math.sqrt(1 - rise * rise) * 0.8, rise * 0.55));
      const rotation = angles(random(-60, 60), random(0, 360));
      const place = (point: vec3): vec3 => vec3.add([0, 0, 0], at, vec3.transformQuat([0, 0, 0], point, rotation));
      append(crown, quad({ width: 1.2, height: 1.2 }), place, (_, [x, y, z]) => [
        x - centre[0] * 0.6,
        y - centre[1] + 0.45,
        z - centre[2] * 0.6,
      ]);
    }
  }

  const fork = [random(-0.15, 0.15), 1.9, random(-0.15, 0.15)];
  addLimb([0, -0.3, 0], fork, 0.22);
  for (let i = 0; i < 9; i++) {
    const centre = i < 6 ? onCircle(i / 6, random(1.2, 1.8), random(2.8, 3.5)) : onCircle(i / 3, 0.7, random(4, 4.7));
    addLimb([fork[0], random(1.4, 1.9), fork[2]], centre, 0.08);
    addBough(centre);
  }
  return { wood, crown };
}
