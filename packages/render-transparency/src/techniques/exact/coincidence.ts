import { type Scene, VERTEX_WORDS, type View } from '@pellucid/core/plugin';
import { posedHullOf } from '../../shape/posed.ts';
import {
  AXES,
  IS_FLAT,
  TRAITS,
  centreAlong,
  copyDirection,
  createSpan,
  direction,
  setCross,
  setFaceNormal,
} from '../../shape/volume.ts';
import type { Volumes } from '../../shape/volumes.ts';
import { slackAlong } from './relation.ts';

/** Finds faces that lie in one plane, for ties.ts and cut.ts. It knows those of a mesh's box, and its broad triangles. */
export interface Coincidence {
  mayCoincide(a: number, b: number, view: View): boolean;
  /** Calls `visit` with the height, along a normal, of each face of a mesh that is square to it. */
  forFacesAlong(entity: number, normal: Float64Array, view: View, visit: (height: number) => void): void;
}

/** Six for a box, and the broad triangles. */
const MAX_FACES = 22;
const PARALLEL = 1 - 1e-10;

function spheresMeet({ drawables: { spheres } }: Scene, a: number, b: number): boolean {
  const x = spheres[a * 4] - spheres[b * 4];
  const y = spheres[a * 4 + 1] - spheres[b * 4 + 1];
  const z = spheres[a * 4 + 2] - spheres[b * 4 + 2];
  const reach = spheres[a * 4 + 3] + spheres[b * 4 + 3];
  return x * x + y * y + z * z < reach * reach;
}

export function createCoincidence(scene: Scene, volumes: Volumes): Coincidence {
  /** A face is its normal and a point. */
  const [firstFaces, secondFaces] = [new Float64Array(MAX_FACES * 6), new Float64Array(MAX_FACES * 6)];
  const slack = createSpan();
  const [world, corners] = [new Float64Array(12), new Float64Array(9)];

  function placeTriangle(entity: number, triangle: number): boolean {
    const { vertices, indices } = scene.shapeOf(entity);
    for (let i = 0; i < 9; i++) {
      const vertex = indices[triangle * 3 + Math.floor(i / 3)] * VERTEX_WORDS;
      const row = (i % 3) * 4;
      const position = centreAlong(vertices, vertex, world[row], world[row + 1], world[row + 2]) + world[row + 3];
      corners[i] = i < 3 ? position : position - corners[i % 3];
    }
    return setCross(corners, 3, 6);
  }

  /** Returns where the list ends. */
  function listFaces(faces: Float64Array, entity: number, at: number, view: View): number {
    const { numbers } = volumes;
    const isFlat = numbers[at + TRAITS] & IS_FLAT;
    let end = 0;
    for (let face = 0; face < (isFlat ? 1 : 6); face++) {
      if (!setFaceNormal(numbers, at, face % 3)) continue;
      const across = at + AXES + ((face + 2) % 3) * 3;
      faces.set(direction, end);
      for (let k = 0; k < 3; k++) faces[end + 3 + k] = numbers[at + k] + (face < 3 ? 1 : -1) * numbers[across + k];
      end += 6;
    }
    const { broadTriangles } = posedHullOf(scene, entity);
    if (isFlat || broadTriangles.length === 0) return end;
    scene.matrixOf(entity, world, view);
    for (let i = 0; i < broadTriangles.length; i++) {
      if (!placeTriangle(entity, broadTriangles[i])) continue;
      faces.set(direction, end);
      for (let k = 0; k < 3; k++) faces[end + 3 + k] = corners[k];
      end += 6;
    }
    return end;
  }

  function mayCoincide(first: number, second: number, view: View): boolean {
    if (!spheresMeet(scene, first, second)) return false;
    const a = volumes.of(first);
    const b = volumes.of(second);
    const firstEnd = listFaces(firstFaces, first, a, view);
    const secondEnd = listFaces(secondFaces, second, b, view);
    for (let p = 0; p < firstEnd; p += 6) {
      const x = firstFaces[p];
      const y = firstFaces[p + 1];
      const z = firstFaces[p + 2];
      for (let q = 0; q < secondEnd; q += 6) {
        if (Math.abs(centreAlong(secondFaces, q, x, y, z)) < PARALLEL) continue;
        copyDirection(firstFaces, p);
        const gap = centreAlong(secondFaces, q + 3, x, y, z) - centreAlong(firstFaces, p + 3, x, y, z);
        // It costs little to say yes, so there is more room here than in the planner.
        if (Math.abs(gap) <= slackAlong(slack, volumes.numbers, a, b)[0] * 4) return true;
      }
    }
    return false;
  }

  return {
    mayCoincide,
    forFacesAlong(entity, normal, view, visit) {
      const end = listFaces(firstFaces, entity, volumes.of(entity), view);
      for (let at = 0; at < end; at += 6) {
        if (Math.abs(centreAlong(firstFaces, at, normal[0], normal[1], normal[2])) < PARALLEL) continue;
        visit(centreAlong(firstFaces, at + 3, normal[0], normal[1], normal[2]));
      }
    },
  };
}
