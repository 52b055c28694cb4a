// Shapes for the still life, in decimetres. A vessel's outline goes up its outside, over its lip and down its inside.
import { type GeometryData, sphere } from '@pellucid/core';
import { vec3 } from 'gl-matrix';
import type { Outline } from './lathe.ts';

// prettier-ignore
export const OUTLINES = {
  tumbler: [[0, 0], [0.43, 0, 0.06], [0.5, 1.08], [0.465, 1.08], [0.41, 0.2, 0.1], [0, 0.2]],
  drink: [[0, 0.205], [0.405, 0.205, 0.1], [0.44, 0.74, 0.015], [0, 0.73]],
  wine: [
    [0, 0], [0.37, 0, 0.07], [0.37, 1.75, 0.3], [0.125, 2.1, 0.2], [0.115, 2.66], [0.145, 2.68], [0.145, 2.8], [0.085, 2.8],
    [0.09, 2.08, 0.2], [0.335, 1.73, 0.3], [0.335, 0.1, 0.07], [0.15, 0.14, 0.1], [0.08, 0.3, 0.08], [0, 0.3],
  ],
  flask: [
    [0, 0], [0.5, 0, 0.25], [0.72, 0.65, 0.5], [0.12, 1.2, 0.35], [0.1, 1.9, 0.15], [0.2, 2.06], [0.17, 2.08],
    [0.07, 1.9, 0.15], [0.09, 1.18, 0.35], [0.68, 0.64, 0.5], [0.47, 0.08, 0.25], [0, 0.08],
  ],
  apothecary: [
    [0, 0], [0.42, 0, 0.08], [0.42, 1.3, 0.26], [0.14, 1.4, 0.1], [0.14, 1.62], [0.21, 1.63], [0.21, 1.7], [0.1, 1.7],
    [0.1, 1.36, 0.1], [0.38, 1.27, 0.24], [0.38, 0.12, 0.08], [0, 0.12],
  ],
  carafe: [
    [0, 0], [0.5, 0, 0.15], [0.56, 0.9, 0.45], [0.17, 1.6, 0.35], [0.3, 2.1], [0.27, 2.11],
    [0.135, 1.6, 0.35], [0.52, 0.89, 0.45], [0.465, 0.13, 0.15], [0, 0.13],
  ],
  lemon: [[0, -0.4], [0.06, -0.34, 0.04], [0.27, -0.2, 0.2], [0.27, 0.18, 0.2], [0.07, 0.33, 0.05], [0.04, 0.41, 0.04], [0, 0.41]],
  ring: [[0, 0], [0.2, 0], [0.2, 0.03], [0.15, 0.04], [0.18, 0.09], [0.15, 0.09], [0, 0.03]],
  incense: [[0, 0], [0.06, 0], [0.012, 0.24], [0, 0.24]],
} satisfies Record<string, Outline>;

/** Light goes farther through a wall that is seen edge on, and through a heavy foot, so there the tint deepens. */
export const BLOWN = `
  void surface(inout Surface s) {
    float slant = 1.0 - abs(dot(s.normal, s.toCamera));
    s.color = pow(s.color, vec3(1.0 + 9.0 * slant * slant * slant + 2.5 * smoothstep(0.2, 0.0, s.position.y)));
  }`;

/** A sphere, pushed out into a cube with melted edges and slightly wavy faces. */
export function iceCube(): GeometryData {
  const shape = sphere({ segments: 32 });
  for (let at = 0; at < shape.positions.length; at += 3) {
    const direction = shape.normals.slice(at, at + 3);
    const reach = 0.5 / direction.reduce((sum, part) => sum + part ** 10, 0) ** (1 / 10);
    const facing = vec3.normalize([0, 0, 0], direction.map((part) => part ** 9) as vec3);
    for (let k = 0; k < 3; k++) {
      shape.positions[at + k] = direction[k] * reach;
      shape.normals[at + k] = facing[k] + 0.06 * Math.sin(direction[(k + 1) % 3] * 7 + direction[(k + 2) % 3] * 4);
    }
  }
  return shape;
}
