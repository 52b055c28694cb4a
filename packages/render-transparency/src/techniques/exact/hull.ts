import { type Shape, VERTEX_WORDS } from '@pellucid/core/plugin';
import { vec3 } from 'gl-matrix';

/** What `exact` needs to know about a geometry, in its own space. */
export interface Hull {
  /** The centre of a box around it, then the box's three half-axes. A flat geometry's box is flat too. */
  box: Float64Array;
  /** The ellipsoid inside the box, scaled by this, holds the geometry too: 1 for a sphere, √3 for a box. */
  roundness: number;
  isFlat: boolean;
  /** 'outward' and 'inward' are convex, with their front faces turned that way. */
  form: 'outward' | 'inward' | 'concave';
}

/** Relative to the geometry's size. */
const TOLERANCE = 1e-5;
/** The test of convexity sets every vertex against every face. A geometry that would take longer counts as concave. */
const MAX_CONVEXITY_TESTS = 3e7;

const WORLD_AXES: vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

const pointOf = ({ vertices }: Shape, vertex: number): vec3 =>
  vertices.subarray(vertex * VERTEX_WORDS, vertex * VERTEX_WORDS + 3);

/** The lowest and the highest of the vertices along a direction. */
function rangeAlong({ vertices }: Shape, [x, y, z]: vec3): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let at = 0; at < vertices.length; at += VERTEX_WORDS) {
    const height = vertices[at] * x + vertices[at + 1] * y + vertices[at + 2] * z;
    if (height < low) low = height;
    if (height > high) high = height;
  }
  return [low, high];
}

interface Face {
  normal: vec3;
  edge: vec3;
  height: number;
}

/** Leaves out slivers, whose normals are only noise. */
function* facesOf(shape: Shape, size: number): Generator<Face> {
  for (let i = 0; i < shape.indices.length; i += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => pointOf(shape, shape.indices[i + corner]));
    const edge = vec3.subtract([0, 0, 0], b, a);
    const normal = vec3.cross([0, 0, 0], edge, vec3.subtract([0, 0, 0], c, a));
    if (vec3.length(normal) <= (size * TOLERANCE) ** 2 * 100) continue;
    vec3.normalize(normal, normal);
    yield { normal, edge: vec3.normalize(edge, edge), height: vec3.dot(normal, a) };
  }
}

function formOf(shape: Shape, size: number): Hull['form'] {
  if ((shape.indices.length / 3) * shape.vertexCount > MAX_CONVEXITY_TESTS) return 'concave';
  let [isOutward, isInward] = [true, true];
  for (const { normal, height } of facesOf(shape, size)) {
    const [low, high] = rangeAlong(shape, normal);
    isOutward &&= high <= height + size * TOLERANCE * 10;
    isInward &&= low >= height - size * TOLERANCE * 10;
    if (!isOutward && !isInward) return 'concave';
  }
  return isOutward ? 'outward' : 'inward';
}

/** The axes of the plane that the whole geometry lies in, its normal last. */
function planeOf(shape: Shape, size: number): vec3[] | undefined {
  const [face] = facesOf(shape, size);
  if (!face) return undefined;
  const [low, high] = rangeAlong(shape, face.normal);
  if (high - low > size * TOLERANCE) return undefined;
  const alongAxis = WORLD_AXES.find((axis) => vec3.dot(axis, face.normal) === 0) ?? face.edge;
  return [alongAxis, vec3.cross([0, 0, 0], face.normal, alongAxis), face.normal];
}

function measure(shape: Shape): Hull {
  const size = Math.hypot(shape.box.halfX, shape.box.halfY, shape.box.halfZ);
  const plane = planeOf(shape, size);
  const box = new Float64Array(12);
  const squaredRadii = new Float64Array(shape.vertexCount);
  (plane ?? WORLD_AXES).forEach((axis, k) => {
    const [low, high] = shape.vertexCount ? rangeAlong(shape, axis) : [0, 0];
    const [middle, half] = [(low + high) / 2, plane && k === 2 ? 0 : (high - low) / 2];
    vec3.scaleAndAdd(box, box, axis, middle);
    vec3.scale(box.subarray(3 + k * 3), axis, half);
    for (let vertex = 0; half > 0 && vertex < shape.vertexCount; vertex++) {
      squaredRadii[vertex] += ((vec3.dot(axis, pointOf(shape, vertex)) - middle) / half) ** 2;
    }
  });
  const roundness = Math.sqrt(squaredRadii.reduce((most, value) => Math.max(most, value), 0));
  return { box, roundness, isFlat: plane !== undefined, form: plane ? 'outward' : formOf(shape, size) };
}

const hulls = new WeakMap<Shape, Hull>();

export const hullOf = (shape: Shape): Hull => hulls.get(shape) ?? hulls.set(shape, measure(shape)).get(shape)!;
