import { type Shape, VERTEX_WORDS, grown } from '@pellucid/core/plugin';
import { vec3 } from 'gl-matrix';
import { type Form, formOf } from './convexity.ts';
import { heightOver, planeOfTriangle, rangeOver } from './triangles.ts';

/** What the per-pixel techniques need to know about a geometry, in its own space. */
export interface Hull {
  /** The centre of a box around it, then the box's three half-axes. A flat geometry's box is flat too. */
  box: Float64Array;
  /** The ellipsoid inside the box, scaled by this, holds the geometry too: 1 for a sphere, √3 for a box. */
  roundness: number;
  /** Of a sphere around it, about the centre of the geometry's own box. */
  radius: number;
  isFlat: boolean;
  /** Whether it lies in the plane z = 0, which a billboard turns toward the camera. */
  isCard: boolean;
  form: Form;
  /** The triangles that are large enough for another mesh to lie on, but for those in its box's faces. */
  broadTriangles: number[];
  /** Of its vertex colours. */
  leastAlpha: number;
  /** Whether any of them is no grey. */
  isTinted: boolean;
  /** Of its box, where that is narrowest. */
  width: number;
}

/** Relative to the geometry's size. */
const FLATNESS = 1e-6;
/** Of the whole area. */
const BROAD_SHARE = 1 / 16;
const ALPHA_BYTE = VERTEX_WORDS * 4 - 1;

const WORLD_AXES: vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

const plane = new Float64Array(4);
let scratch: Float64Array = new Float64Array(0);

/** Zeros, until the next call. A geometry that changes is measured every frame, and must leave no garbage. */
const numbersFor = ({ isChanging }: Shape, count: number): Float64Array =>
  isChanging ? (scratch = grown(scratch, count)).subarray(0, count).fill(0) : new Float64Array(count);

/** The axes of the plane that the whole geometry lies in, its normal last. */
function axesIfFlat(shape: Shape, largestTriangle: number, size: number): vec3[] | undefined {
  if (!(planeOfTriangle(plane, shape, largestTriangle) > 0)) return undefined;
  const [low, high] = rangeOver(plane, shape);
  if (high - low > size * FLATNESS) return undefined;
  const normal: vec3 = [plane[0], plane[1], plane[2]];
  const [leastAligned] = [...WORLD_AXES].sort((a, b) => Math.abs(vec3.dot(a, normal)) - Math.abs(vec3.dot(b, normal)));
  const across = vec3.normalize([0, 0, 0], vec3.cross([0, 0, 0], normal, leastAligned));
  return [vec3.cross([0, 0, 0], across, normal), across, normal];
}

function fitBox(shape: Shape, flatAxes: vec3[] | undefined): Pick<Hull, 'box' | 'roundness'> {
  const box = new Float64Array(12);
  const squaredRadii = numbersFor(shape, shape.vertexCount);
  (flatAxes ?? WORLD_AXES).forEach((axis, k) => {
    plane.set([...axis, 0]);
    const [low, high] = rangeOver(plane, shape);
    const [middle, half] = [(low + high) / 2, flatAxes && k === 2 ? 0 : (high - low) / 2];
    vec3.scaleAndAdd(box, box, axis, middle);
    vec3.scale(box.subarray(3 + k * 3), axis, half);
    for (let vertex = 0; half > 0 && vertex < shape.vertexCount; vertex++) {
      squaredRadii[vertex] += ((heightOver(plane, shape, vertex) - middle) / half) ** 2;
    }
  });
  let most = 0;
  for (let vertex = 0; vertex < shape.vertexCount; vertex++) most = Math.max(most, squaredRadii[vertex]);
  return { box, roundness: Math.sqrt(most) };
}

function radiusOf({ vertices: v, box: { centreX, centreY, centreZ } }: Shape): number {
  let most = 0;
  for (let at = 0; at < v.length; at += VERTEX_WORDS) {
    most = Math.max(most, (v[at] - centreX) ** 2 + (v[at + 1] - centreY) ** 2 + (v[at + 2] - centreZ) ** 2);
  }
  return Math.sqrt(most);
}

function leastAlphaOf({ vertices }: Shape): number {
  const bytes = new Uint8Array(vertices.buffer, vertices.byteOffset, vertices.byteLength);
  let least = 255;
  for (let at = ALPHA_BYTE; at < bytes.length; at += VERTEX_WORDS * 4) least = Math.min(least, bytes[at]);
  return least / 255;
}

function isTinted({ vertices }: Shape): boolean {
  const bytes = new Uint8Array(vertices.buffer, vertices.byteOffset, vertices.byteLength);
  for (let at = ALPHA_BYTE; at < bytes.length; at += VERTEX_WORDS * 4) {
    if (bytes[at - 3] !== bytes[at - 2] || bytes[at - 2] !== bytes[at - 1]) return true;
  }
  return false;
}

function liesInBoxFace(shape: Shape, triangle: number): boolean {
  const { centreX, centreY, centreZ, halfX, halfY, halfZ } = shape.box;
  planeOfTriangle(plane, shape, triangle);
  const height = plane[0] * centreX + plane[1] * centreY + plane[2] * centreZ + plane[3];
  return [halfX, halfY, halfZ].some((half, k) => Math.abs(plane[k]) === 1 && Math.abs(height) === half);
}

function measure(shape: Shape): Hull {
  const { halfX, halfY, halfZ, centreZ } = shape.box;
  const size = Math.hypot(halfX, halfY, halfZ);
  const areas = numbersFor(shape, shape.indices.length / 3);
  let [total, largest] = [0, 0];
  for (let triangle = 0; triangle < areas.length; triangle++) {
    total += areas[triangle] = planeOfTriangle(plane, shape, triangle);
    if (areas[triangle] > areas[largest]) largest = triangle;
  }
  const broadTriangles: number[] = [];
  for (let triangle = 0; triangle < areas.length; triangle++) {
    if (areas[triangle] > total * BROAD_SHARE && !liesInBoxFace(shape, triangle)) broadTriangles.push(triangle);
  }
  const flatAxes = axesIfFlat(shape, largest, size);
  return {
    ...fitBox(shape, flatAxes),
    radius: radiusOf(shape),
    isFlat: flatAxes !== undefined,
    isCard: flatAxes !== undefined && halfZ === 0 && centreZ === 0,
    // Proving it convex would cost more than one frame gains from it.
    form: flatAxes ? 'outward' : shape.isChanging ? 'concave' : formOf(shape, size),
    broadTriangles,
    leastAlpha: leastAlphaOf(shape),
    isTinted: isTinted(shape),
    width: Math.min(halfX, halfY, halfZ) * 2,
  };
}

const hulls = new WeakMap<Shape, Hull>();

export const hullOf = (shape: Shape): Hull => hulls.get(shape) ?? hulls.set(shape, measure(shape)).get(shape)!;
