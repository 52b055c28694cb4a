import { type Scene, VERTEX_WORDS, type View, grown } from '@pellucid/core/plugin';
import { IDENTITY } from '../shape/posed.ts';

/** Works out on the CPU where an entity's vertices land. */
export interface Projector {
  /** Four numbers a vertex: x, y and w in clip space, then its view depth. Replaced as it grows. */
  points: Float64Array;
  project(entity: number, view: View): void;
  /** Positive if a triangle of the projected entity winds counter-clockwise as seen from the camera's place, whether or not the view mirrors it. It takes offsets into `points`. */
  winding(a: number, b: number, c: number): number;
}

export function createProjector(scene: Scene): Projector {
  const world = new Float64Array(12);
  const combined = new Float64Array(16);
  let handedness = 1;

  function combine(to: number, matrix: Float64Array, row: number, sign: number): void {
    for (let column = 0; column < 4; column++) {
      const offset = column === 3 ? matrix[12 + row] : 0;
      const sum =
        matrix[row] * world[column] + matrix[4 + row] * world[4 + column] + matrix[8 + row] * world[8 + column];
      combined[to * 4 + column] = (sum + offset) * sign;
    }
  }

  const projector: Projector = {
    points: new Float64Array(0),
    project(entity, view) {
      const pose = scene.poseOf(entity);
      const { vertices: atRest, vertexCount } = scene.shapeOf(entity);
      const vertices = pose ? pose.vertices() : atRest;
      const points = (projector.points = grown(projector.points, vertexCount * 4));
      const m = combined;
      handedness = view.isMirrored ? -1 : 1;
      if (pose?.isInWorld) world.set(IDENTITY);
      else scene.matrixOf(entity, world, view);
      combine(0, view.viewProjection, 0, 1);
      combine(1, view.viewProjection, 1, 1);
      combine(2, view.viewProjection, 3, 1);
      combine(3, view.viewMatrix, 2, -1);
      for (let vertex = 0; vertex < vertexCount; vertex++) {
        const x = vertices[vertex * VERTEX_WORDS];
        const y = vertices[vertex * VERTEX_WORDS + 1];
        const z = vertices[vertex * VERTEX_WORDS + 2];
        for (let k = 0; k < 4; k++)
          points[vertex * 4 + k] = m[k * 4] * x + m[k * 4 + 1] * y + m[k * 4 + 2] * z + m[k * 4 + 3];
      }
    },
    // The determinant of (x, y, w), which is right even for corners behind the camera.
    winding(a, b, c) {
      const p = projector.points;
      return (
        handedness *
        (p[a] * (p[b + 1] * p[c + 2] - p[c + 1] * p[b + 2]) -
          p[b] * (p[a + 1] * p[c + 2] - p[c + 1] * p[a + 2]) +
          p[c] * (p[a + 1] * p[b + 2] - p[b + 1] * p[a + 2]))
      );
    },
  };
  return projector;
}
