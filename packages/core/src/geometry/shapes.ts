// Every shape is centred on its origin, with y up.
import { vec3 } from 'gl-matrix';
import { type Point, type ShapeData, join, sheet, withDefaults } from './sheets.ts';

type Options<Name extends string> = { [Key in Name]?: number | undefined };

const TURN = 2 * Math.PI;

/** Turns a point about the y axis; at 0 it is left as it is. */
function around(turns: number, [x, y, z]: Point): Point {
  // A whole turn must give the very same numbers as none, or a seam would open.
  const [sin, cos] = [Math.sin((turns % 1) * TURN), Math.cos((turns % 1) * TURN)];
  return [x * cos + z * sin, y, z * cos - x * sin];
}

/** Faces +z. */
export function quad(options: Options<'width' | 'height' | 'columns' | 'rows'> = {}): ShapeData {
  const { width, height, columns, rows } = withDefaults('quad', { width: 1, height: 1, columns: 1, rows: 1 }, options);
  return sheet(columns, rows, (u, v) => [
    [(u - 0.5) * width, (0.5 - v) * height, 0],
    [0, 0, 1],
  ]);
}

const BOX_FACES: ((point: Point) => Point)[] = [
  ([x, y, z]) => [x, y, z],
  ([x, y, z]) => [z, y, -x],
  ([x, y, z]) => [-x, y, -z],
  ([x, y, z]) => [-z, y, x],
  ([x, y, z]) => [x, z, -y],
  ([x, y, z]) => [x, -z, y],
];

export function box(options: Options<'width' | 'height' | 'depth'> = {}): ShapeData {
  const { width, height, depth } = withDefaults('box', { width: 1, height: 1, depth: 1 }, options);
  const sized = ([x, y, z]: Point): Point => [x * width, y * height, z * depth];
  return join(BOX_FACES.map((turn) => sheet(1, 1, (u, v) => [sized(turn([u - 0.5, 0.5 - v, 0.5])), turn([0, 0, 1])])));
}

export function sphere(options: Options<'radius' | 'segments'> = {}): ShapeData {
  const { radius, segments } = withDefaults('sphere', { radius: 0.5, segments: 32 }, options);
  return sheet(segments, Math.max(2, segments >> 1), (u, v) => {
    const normal = around(u, [0, Math.cos(v * Math.PI), v === 1 ? 0 : Math.sin(v * Math.PI)]);
    return [normal.map((part) => part * radius), normal];
  });
}

/** A `topRadius` of 0 makes a cone. */
export function cylinder(options: Options<'radius' | 'topRadius' | 'height' | 'segments'> = {}): ShapeData {
  const defaults = { radius: 0.5, topRadius: options?.radius ?? 0.5, height: 1, segments: 32 };
  const { radius, topRadius, height, segments } = withDefaults('cylinder', defaults, options);
  const band = ([topY, top]: Point, [bottomY, bottom]: Point, normal: Point): ShapeData =>
    sheet(segments, 1, (u, v) => [around(u, v ? [0, bottomY, bottom] : [0, topY, top]), around(u, normal)]);
  const y = height / 2;
  return join([
    band([y, 0], [y, topRadius], [0, 1, 0]),
    band([y, topRadius], [-y, radius], [0, radius - topRadius, height]),
    band([-y, radius], [-y, 0], [0, -1, 0]),
  ]);
}

/** Four sides on a square base. */
export function pyramid(options: Options<'width' | 'height'> = {}): ShapeData {
  const { width, height } = withDefaults('pyramid', { width: 1, height: 1 }, options);
  const sides = BOX_FACES.slice(0, 4).map((turn) =>
    sheet(1, 1, (u, v) => [
      turn([(u - 0.5) * width * v, (0.5 - v) * height, (width * v) / 2]),
      turn([0, width / 2, height]),
    ]),
  );
  const base = sheet(1, 1, (u, v) => [
    [(u - 0.5) * width, -height / 2, (0.5 - v) * width],
    [0, -1, 0],
  ]);
  return join([...sides, base]);
}

/** A tube around a closed curve that winds about the z axis. */
function tubeAround(curve: (turns: number) => Point, radius: number, segments: number, sides: number): ShapeData {
  return sheet(segments, sides, (u, v) => {
    const centre = curve(u % 1) as vec3;
    const along = vec3.subtract([0, 0, 0], curve((u % 1) + 1e-5) as vec3, curve((u % 1) - 1e-5) as vec3);
    const up = vec3.normalize([0, 0, 0], vec3.cross([0, 0, 0], [centre[0], centre[1], 0], along));
    const out = vec3.normalize([0, 0, 0], vec3.cross([0, 0, 0], along, up));
    const normal = [0, 1, 2].map((k) => out[k] * Math.cos((v % 1) * TURN) - up[k] * Math.sin((v % 1) * TURN));
    return [normal.map((part, k) => centre[k] + part * radius), normal];
  });
}

/** A ring around the z axis. */
export function torus(options: Options<'radius' | 'tube' | 'segments' | 'sides'> = {}): ShapeData {
  const defaults = { radius: 0.5, tube: 0.2, segments: 48, sides: 20 };
  const { radius, tube, segments, sides } = withDefaults('torus', defaults, options);
  return tubeAround((t) => [radius * Math.cos(t * TURN), radius * Math.sin(t * TURN), 0], tube, segments, sides);
}

/** Winds `p` times around the z axis, and `q` times through the ring. */
export function torusKnot(options: Options<'radius' | 'tube' | 'segments' | 'sides' | 'p' | 'q'> = {}): ShapeData {
  const defaults = { radius: 0.5, tube: 0.14, segments: 128, sides: 16, p: 2, q: 3 };
  const { radius, tube, segments, sides, p, q } = withDefaults('torusKnot', defaults, options);
  function curve(t: number): Point {
    const reach = radius * (1 + Math.cos(q * t * TURN) / 2);
    return [reach * Math.cos(p * t * TURN), reach * Math.sin(p * t * TURN), (radius * Math.sin(q * t * TURN)) / 2];
  }
  return tubeAround(curve, tube, segments, sides);
}
