import { type Shape, VERTEX_WORDS } from '@pellucid/core/plugin';
import { mat4, vec3 } from 'gl-matrix';
import { hullOf } from '../shape/hull.ts';

/**
 * A body stands for the inside of a measured mesh, in a form that a shader can put a ray through. In its own space it is
 * the cube from −½ to ½, less all where x² + z² > a + b·y + c·y². That makes a box, an ellipsoid, a cylinder, a cone or
 * a barrel; any other mesh gets the largest of those that it holds. A sheet's body is all that lies under it.
 */
export interface BodyFit {
  /** From the body's space to the geometry's. */
  matrix: mat4;
  /** a, b and c. */
  profile: readonly number[];
  /** A 'box' is one whose faces are the mesh's own. */
  kind: 'sheet' | 'box' | 'round';
  /** A sheet that covers all of the body's top, as a disc does not. */
  isRectangle?: boolean;
}

const [BOX, ELLIPSOID, CYLINDER] = [
  [1, 0, 0],
  [0.25, 0, -1],
  [0.25, 0, 0],
];

/** About so many points on the mesh are kept out of its body. */
const SAMPLES = 6000;
/** A smaller body, as a share of the mesh's box along each side, is not worth having. */
const LEAST_SIZE = 0.3;
/** Keeps what a mesh only touches, such as the table under it, out of its body. */
const INSET = 0.998;

export const squaredRadiusAt = (profile: readonly number[], y: number): number =>
  profile[0] + (profile[1] + profile[2] * y) * y;

/** The corners of each triangle, with the geometry's box as the cube. */
function trianglesOf({ vertices, indices, box }: Shape): vec3[][] {
  const [centre, half] = [
    [box.centreX, box.centreY, box.centreZ],
    [box.halfX, box.halfY, box.halfZ],
  ];
  const cornerAt = (i: number): vec3 =>
    [0, 1, 2].map((k) => (vertices[indices[i] * VERTEX_WORDS + k] - centre[k]) / (2 * half[k])) as vec3;
  return Array.from({ length: indices.length / 3 }, (_, i) => [0, 1, 2].map((corner) => cornerAt(i * 3 + corner)));
}

/** By the solid angle that the mesh fills, after Van Oosterom and Strackee (1983). The middle of a vase is air. */
function holdsItsMiddle(triangles: vec3[][]): boolean {
  let angle = 0;
  for (const corners of triangles) {
    const [a, b, c] = corners.map((corner) => vec3.normalize([0, 0, 0], corner));
    angle +=
      2 * Math.atan2(vec3.dot(a, vec3.cross([0, 0, 0], b, c)), 1 + vec3.dot(a, b) + vec3.dot(b, c) + vec3.dot(c, a));
  }
  return angle > 3.9 * Math.PI;
}

function samplesOn(triangles: vec3[][]): vec3[] {
  const steps = Math.max(Math.floor(Math.sqrt((2 * SAMPLES) / triangles.length)), 1);
  const stride = Math.ceil(triangles.length / SAMPLES);
  const samples: vec3[] = [];
  for (let at = 0; at < triangles.length; at += stride) {
    const [a, b, c] = triangles[at];
    for (let i = 0; i < steps; i++) {
      for (let j = 0; i + j < steps; j++) {
        const [u, v] = [(i + 1 / 3) / steps, (j + 1 / 3) / steps];
        samples.push([0, 1, 2].map((k) => a[k] + (b[k] - a[k]) * u + (c[k] - a[k]) * v) as vec3);
      }
    }
  }
  return samples;
}

/** The cone through the widest samples near each end, as of a drink in a tumbler. */
function coneThrough(samples: vec3[]): number[] {
  const [low, high] = [-0.4, 0.4].map((level) =>
    samples.reduce((most, [x, y, z]) => (Math.abs(y - level) < 0.05 ? Math.max(most, Math.hypot(x, z)) : most), 0),
  );
  const [middle, slope] = [(low + high) / 2, (high - low) / 0.8];
  // Its tip must not lie in the cube, or there would be two cones.
  const kept = Math.sign(slope) * Math.min(Math.abs(slope), middle * 2);
  return [middle ** 2, 2 * middle * kept, kept ** 2];
}

/** How far a profile can be scaled before it meets the mesh. */
function sizeWithin(samples: vec3[], profile: number[]): number {
  const isMet = (size: number): boolean =>
    samples.some(
      ([x, y, z]) =>
        Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) < size / 2 &&
        (x * x + z * z) / size ** 2 < squaredRadiusAt(profile, y / size),
    );
  let size = 0;
  for (let step = 0.5; step > 2e-4; step /= 2) if (!isMet(size + step)) size += step;
  return size;
}

function fitSolid(shape: Shape): BodyFit | undefined {
  const triangles = trianglesOf(shape);
  if (!holdsItsMiddle(triangles)) return undefined;
  const onMesh = samplesOn(triangles);
  const fits = [0, 1, 2].flatMap((turn) => {
    const samples = onMesh.map((point) => [0, 1, 2].map((k) => point[(k + turn) % 3]) as vec3);
    return [...(turn ? [] : [BOX, ELLIPSOID]), CYLINDER, coneThrough(samples)].map((profile) => {
      const size = sizeWithin(samples, profile);
      return { turn, profile, size, content: size ** 3 * Math.min(Math.PI * (profile[0] + profile[2] / 12), 1) };
    });
  });
  const { turn, profile, size } = fits.reduce((best, fit) => (fit.content > best.content ? fit : best));
  if (size < LEAST_SIZE) return undefined;
  const { centreX, centreY, centreZ, halfX, halfY, halfZ } = shape.box;
  const matrix = mat4.fromTranslation(new Float64Array(16), [centreX, centreY, centreZ]);
  matrix[0] = matrix[5] = matrix[10] = 0;
  for (let k = 0; k < 3; k++)
    matrix[k * 4 + ((k + turn) % 3)] = [halfX, halfY, halfZ][(k + turn) % 3] * 2 * size * INSET;
  return { matrix, profile, kind: profile === BOX && size > 0.95 ? 'box' : 'round' };
}

function areaOf({ vertices, indices }: Shape): number {
  let sum = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => vertices.subarray(indices[i + k] * VERTEX_WORDS));
    sum += vec3.length(vec3.cross([0, 0, 0], vec3.sub([0, 0, 0], b, a), vec3.sub([0, 0, 0], c, a))) / 2;
  }
  return sum;
}

/** Its y axis is the normal, and the sheet lies at y = ½. */
function fitSheet(shape: Shape, box: Float64Array): BodyFit {
  const [centre, z, x] = [0, 3, 6].map((at) => box.subarray(at, at + 3));
  const y = vec3.normalize([0, 0, 0], vec3.cross([0, 0, 0], z, x));
  const columns = [
    vec3.scale([0, 0, 0], x, 2),
    y,
    vec3.scale([0, 0, 0], z, 2),
    vec3.scaleAndAdd([0, 0, 0], centre, y, -0.5),
  ];
  return {
    matrix: Float64Array.from(columns.flatMap((column, i) => [...column, Number(i === 3)])),
    profile: BOX,
    kind: 'sheet',
    isRectangle: areaOf(shape) > 0.99 * 4 * vec3.length(x) * vec3.length(z),
  };
}

function fit(shape: Shape): BodyFit | undefined {
  const { isFlat, box } = hullOf(shape);
  return isFlat ? fitSheet(shape, box) : shape.isChanging ? undefined : fitSolid(shape);
}

const fits = new WeakMap<Shape, BodyFit | undefined>();

/** Undefined for a mesh that is open, hollow or thin, or whose vertices change. */
export const bodyFitOf = (shape: Shape): BodyFit | undefined =>
  fits.has(shape) ? fits.get(shape) : fits.set(shape, fit(shape)).get(shape);
