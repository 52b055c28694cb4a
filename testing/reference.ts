// The right picture of a plain-data scene, by casting a ray through each pixel. It shares no code with the engine.
import { mat4, vec3 } from 'gl-matrix';

const clamp = (value) => Math.min(Math.max(value, 0), 1);

export const BLENDS = {
  alpha: (src, dst, a) => src * a + dst * (1 - a),
  premultiplied: (src, dst, a) => src * a + dst * (1 - a),
  additive: (src, dst, a) => dst + src * a,
  multiply: (src, dst, a) => dst * (1 - a + src * a),
  screen: (src, dst, a) => 1 - (1 - src * a) * (1 - dst),
  subtract: (src, dst, a) => dst - src * a,
};

/** Surfaces this close along a ray are coincident, and the one spawned later is on top. */
const COINCIDENT = 1e-9;
/** Rounding decides the order of surfaces that are closer than this without coinciding. */
const TOO_CLOSE = 2e-3;
/** Where in a pixel the rays go. It is judged only if all agree, so that no rule of rasterisation counts. */
const RAYS = [
  [0.5, 0.5],
  [0.25, 0.25],
  [0.75, 0.25],
  [0.25, 0.75],
  [0.75, 0.75],
];

/** The triangles in the camera's space. */
function* trianglesOf({ camera, objects }) {
  const view = mat4.lookAt([], camera.position, [0, 0, 0], [0, 1, 0]);
  for (const [rank, object] of objects.entries()) {
    const { geometry, position = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1] } = object;
    const matrix = mat4.multiply([], view, mat4.fromRotationTranslationScale([], rotation, position, scale));
    for (let i = 0; i < geometry.indices.length; i += 3) {
      const corners = geometry.indices.slice(i, i + 3);
      const [a, b, c] = corners.map((v) => vec3.transformMat4([], geometry.positions.slice(v * 3, v * 3 + 3), matrix));
      const color = object.color.map((value, k) => value * (geometry.colors?.[corners[0] * 4 + k] ?? 1));
      const [ab, ac] = [vec3.subtract([], b, a), vec3.subtract([], c, a)];
      yield { object, rank, color, a, ab, ac, corners: [a, b, c], handedness: Math.sign(mat4.determinant(matrix)) };
    }
  }
}

const [across, offset, up] = [[], [], []];

/** The ray's view depth where it meets a face that is drawn, by Cramer's rule. */
function depthOfHit({ a, ab, ac, object, handedness }, origin, direction) {
  const determinant = vec3.dot(ab, vec3.cross(across, direction, ac));
  if (determinant === 0 || (determinant * handedness < 0 && !object.doubleSided)) return undefined;
  const u = vec3.dot(vec3.subtract(offset, origin, a), across) / determinant;
  const v = vec3.dot(direction, vec3.cross(up, offset, ab)) / determinant;
  return u >= 0 && v >= 0 && u + v <= 1 ? vec3.dot(ac, up) / determinant : undefined;
}

/** The triangles that may cover each pixel. */
function binTriangles(scene, half) {
  const { size, camera } = scene;
  const bins = Array.from({ length: size * size }, () => []);
  for (const triangle of trianglesOf(scene)) {
    const isClipped = triangle.corners.some(([, , z]) => -z < camera.near);
    const [[left, right], [top, bottom]] = [1, -1].map((sign, axis) => {
      const at = triangle.corners.map((p) => ((1 + (sign * p[axis]) / half / (camera.height ? 1 : -p[2])) * size) / 2);
      return isClipped ? [0, size] : [Math.max(0, Math.floor(Math.min(...at))), Math.min(size, Math.max(...at))];
    });
    for (let y = top; y < bottom; y++) for (let x = left; x < right; x++) bins[y * size + x].push(triangle);
  }
  return bins;
}

function trace({ camera, background }, triangles, x, y) {
  const [origin, direction] = camera.height
    ? [
        [x, y, 0],
        [0, 0, -1],
      ]
    : [
        [0, 0, 0],
        [x, y, -1],
      ];
  const hits = triangles
    .map((triangle) => ({ triangle, depth: depthOfHit(triangle, origin, direction) }))
    .filter(({ depth }) => depth > camera.near)
    .sort((p, q) => (Math.abs(p.depth - q.depth) < COINCIDENT ? p.triangle.rank - q.triangle.rank : q.depth - p.depth));
  const gaps = hits.slice(1).map((hit, i) => hits[i].depth - hit.depth);
  let color = background;
  for (const { triangle } of hits) {
    const { blend = 'alpha', opacity = 1 } = triangle.object;
    color = color.map((dst, k) => clamp(BLENDS[blend](triangle.color[k], dst, opacity)));
  }
  const faces = hits.map(({ triangle }) => `${triangle.rank} ${triangle.color}`).join();
  return { color, faces, layers: hits.length, isCertain: !gaps.some((gap) => gap > COINCIDENT && gap < TOO_CLOSE) };
}

/** For each pixel from the top left: its colour and number of layers, or undefined if it is at an edge or a crossing. */
export function referencePicture(scene) {
  const { size, camera } = scene;
  const half = camera.height ? camera.height / 2 : Math.tan((camera.fov * Math.PI) / 360);
  return binTriangles(scene, half).map((triangles, pixel) => {
    const [centre, ...others] = RAYS.map(([dx, dy]) =>
      trace(
        scene,
        triangles,
        ((((pixel % size) + dx) * 2) / size - 1) * half,
        (1 - ((Math.floor(pixel / size) + dy) * 2) / size) * half,
      ),
    );
    return centre.isCertain && others.every(({ faces }) => faces === centre.faces) ? centre : undefined;
  });
}

/** Compares the covered pixels. Each layer is blended in 8 bits, so each may add most of a step of rounding. */
export function compareWithReference(picture, reference) {
  let [judged, wrong, error] = [0, 0, 0];
  reference.forEach((expected, pixel) => {
    if (!expected?.layers) return;
    const off = Math.max(...expected.color.map((value, k) => Math.abs(value * 255 - picture.bytes[pixel * 4 + k])));
    judged++;
    error += off;
    if (off > Math.min(2 + expected.layers, 6)) wrong++;
  });
  return { judged, wrong, meanError: error / judged };
}
