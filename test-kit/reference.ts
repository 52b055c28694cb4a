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
/** In pixels, with four bits for a fraction of one. */
const SNAPPING = 0.06;
/** Where in a pixel the rays go. It is judged only if all agree, so that no rule of rasterisation counts. */
const RAYS = [
  [0.5, 0.5],
  [0.25, 0.25],
  [0.75, 0.25],
  [0.25, 0.75],
  [0.75, 0.75],
];

function worldMatrixOf({ position = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1], billboard }, view) {
  const matrix = mat4.fromRotationTranslationScale([], billboard ? [0, 0, 0, 1] : rotation, position, scale);
  if (!billboard) return matrix;
  const [right, up] = [0, 1].map((row) => [view[row], view[4 + row], view[8 + row]]);
  const axes = [right, billboard === 'upright' ? [0, 1, 0] : up];
  [...axes, vec3.cross([], ...axes)].forEach((axis, k) => matrix.splice(k * 4, 3, ...vec3.scale([], axis, scale[k])));
  return matrix;
}

/** A wave is its height and its frequency. It lifts a point by where that is, seen from its object's origin. */
function lifted([x, y, z], { wave, position = [0, 0, 0] }, time) {
  return [x, y + (wave ? wave[0] * Math.sin((z - position[2]) * wave[1] + x - position[0] + time) : 0), z];
}

/** The triangles in the camera's space. */
function* trianglesOf({ camera, objects, time = 0 }) {
  const view = mat4.lookAt([], camera.position, camera.target ?? [0, 0, 0], [0, 1, 0]);
  for (const [rank, object] of objects.entries()) {
    const { geometry } = object;
    const matrix = worldMatrixOf(object, view);
    const place = (vertex) => {
      const inWorld = vec3.transformMat4([], geometry.positions.slice(vertex * 3, vertex * 3 + 3), matrix);
      return vec3.transformMat4([], lifted(inWorld, object, time), view);
    };
    for (let i = 0; i < geometry.indices.length; i += 3) {
      const corners = geometry.indices.slice(i, i + 3);
      const [a, b, c] = corners.map(place);
      const color = object.color.map((value, k) => value * (geometry.colors?.[corners[0] * 4 + k] ?? 1));
      const [ab, ac] = [vec3.subtract([], b, a), vec3.subtract([], c, a)];
      yield { object, rank, color, a, ab, ac, corners: [a, b, c], handedness: Math.sign(mat4.determinant(matrix)) };
    }
  }
}

/** Of hits from far to near, those that no nearer solid part of their own fade, or of their own ghost, hides. */
function withoutInsides(hits) {
  const shellOf = ({ triangle: { object } }) => object.fade ?? (object.passes === 'nearest' ? object : undefined);
  const hides = ({ triangle: { object } }) =>
    object.fade ? object.opacity === undefined : object.passes === 'nearest';
  return hits.filter((hit, i) => {
    const isHiddenBy = (nearer) =>
      hides(nearer) && shellOf(nearer) === shellOf(hit) && (hides(hit) || hit.depth - nearer.depth > COINCIDENT);
    return !shellOf(hit) || !hits.slice(i + 1).some(isHiddenBy);
  });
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

/** The edges that come so near a pixel's centre that the snapping of vertices can put them on its other side. */
const grazingEdges = (xs, ys, x, y) =>
  [0, 1, 2].filter((from) => {
    const [dx, dy] = [xs[(from + 1) % 3] - xs[from], ys[(from + 1) % 3] - ys[from]];
    const [px, py] = [x + 0.5 - xs[from], y + 0.5 - ys[from]];
    const along = clamp((px * dx + py * dy) / (dx * dx + dy * dy));
    return Math.hypot(px - along * dx, py - along * dy) < SNAPPING;
  });

const hasEdge = ({ corners }, ends) => ends.every((end) => corners.some((corner) => vec3.equals(corner, end)));

/** The triangles that may cover each pixel. */
function binTriangles(scene, half) {
  const { size, camera } = scene;
  const bins = Array.from({ length: size * size }, () => []);
  for (const triangle of trianglesOf(scene)) {
    const isClipped = triangle.corners.some(([, , z]) => -z < camera.near);
    const [xs, ys] = [1, -1].map((sign, axis) =>
      triangle.corners.map((p) => ((1 + (sign * p[axis]) / half / (camera.height ? 1 : -p[2])) * size) / 2),
    );
    const [[left, right], [top, bottom]] = [xs, ys].map((at) =>
      isClipped ? [0, size] : [Math.max(0, Math.floor(Math.min(...at))), Math.min(size, Math.max(...at))],
    );
    for (let y = top; y < bottom; y++) {
      for (let x = left; x < right; x++) {
        bins[y * size + x].push(triangle);
        for (const from of isClipped ? [] : grazingEdges(xs, ys, x, y)) {
          (bins[y * size + x].grazing ??= []).push([triangle.corners[from], triangle.corners[(from + 1) % 3]]);
        }
      }
    }
  }
  return bins;
}

function trace({ camera, background, tooClose = TOO_CLOSE }, triangles, x, y) {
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
  for (const { triangle } of withoutInsides(hits)) {
    const { blend = 'alpha', opacity = 1, fade } = triangle.object;
    color = color.map((dst, k) => clamp(BLENDS[blend](triangle.color[k], dst, opacity * (fade?.opacity ?? 1))));
  }
  const faces = hits.map(({ triangle }) => `${triangle.rank} ${triangle.color}`).join();
  return {
    hits,
    color,
    faces,
    layers: hits.length,
    isCertain: !gaps.some((gap) => gap > COINCIDENT && gap < tooClose),
  };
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
    // A sliver or a corner can slip between the rays.
    const isGrazed = triangles.grazing?.some((edge) => !centre.hits.some(({ triangle }) => hasEdge(triangle, edge)));
    return centre.isCertain && !isGrazed && others.every(({ faces }) => faces === centre.faces) ? centre : undefined;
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
