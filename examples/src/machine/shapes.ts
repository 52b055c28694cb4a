// The shapes of machine parts. Each stands about the y axis, with its middle at the origin.
import type { GeometryData } from '@pellucid/core';
import { vec3 } from 'gl-matrix';
import { lathe } from '../art/lathe.ts';
import { TURN, onCircle } from '../kit/motion.ts';

/** The pitch circle of a gear is this much wider for each tooth. Gears mesh only if they agree on it. */
export const MODULE = 0.04;
/** One tooth, from its middle to the next one's: shares of the way, and heights over the pitch circle in modules. */
const TOOTH = [
  [0.1, 0.95],
  [0.24, 0],
  [0.35, -1.1],
  [0.65, -1.1],
  [0.76, 0],
  [0.9, 0.95],
];

export const pitchRadius = (teeth: number): number => (teeth * MODULE) / 2;

/** A flat part between two closed outlines, which have a point each in every direction listed. */
function extrude(spokes: { turns: number; inner: number; outer: number }[], height: number): GeometryData {
  const data = { positions: [] as number[], normals: [] as number[], uvs: [] as number[], indices: [] as number[] };
  function addFace(...corners: number[][]): void {
    const [a, b, c, d] = corners as vec3[];
    const normal = vec3.cross([0, 0, 0], vec3.sub([0, 0, 0], c, a), vec3.sub([0, 0, 0], d, b));
    vec3.normalize(normal, normal);
    const first = data.positions.length / 3;
    data.positions.push(...corners.flat());
    data.normals.push(...normal, ...normal, ...normal, ...normal);
    data.uvs.push(0, 0, 1, 0, 1, 1, 0, 1);
    data.indices.push(...[0, 1, 2, 0, 2, 3].map((corner) => first + corner));
  }
  const sections = spokes.map(({ turns, inner, outer }) => [
    onCircle(turns, inner, -height / 2),
    onCircle(turns, outer, -height / 2),
    onCircle(turns, outer, height / 2),
    onCircle(turns, inner, height / 2),
  ]);
  sections.forEach((here, i) => {
    const next = sections[(i + 1) % sections.length];
    for (let k = 0; k < 4; k++) addFace(here[k], next[k], next[(k + 1) % 4], here[(k + 1) % 4]);
  });
  return data;
}

const toothed = (teeth: number): { turns: number; radius: number }[] =>
  Array.from({ length: teeth }).flatMap((_, tooth) =>
    TOOTH.map(([share, rise]) => ({ turns: (tooth + share) / teeth, radius: pitchRadius(teeth) + rise * MODULE })),
  );

/** One tooth points along +z. */
export const gear = (teeth: number, bore: number, height: number): GeometryData =>
  extrude(
    toothed(teeth).map(({ turns, radius }) => ({ turns, inner: bore, outer: radius })),
    height,
  );

/** Its teeth point inward, and one gap between them lies along +z. */
export const ringGear = (teeth: number, outer: number, height: number): GeometryData =>
  extrude(
    toothed(teeth).map(({ turns, radius }) => ({ turns, inner: radius + 0.3 * MODULE, outer })),
    height,
  );

/** A plate with arms, of which one points along +z. */
export const spider = (arms: number, bore: number, reach: number, height: number): GeometryData =>
  extrude(
    Array.from({ length: 96 }, (_, i) => {
      const outer = reach * (0.8 + 0.2 * Math.cos((i / 96) * arms * TURN));
      return { turns: i / 96, inner: bore, outer };
    }),
    height,
  );

export const nut = (bore: number, outer: number, height: number): GeometryData =>
  extrude(
    Array.from({ length: 6 }, (_, i) => ({ turns: i / 6, inner: bore, outer })),
    height,
  );

/** Turns a closed cross-section, whose corners go out along the bottom, then up. */
export function turned(...corners: [radius: number, y: number][]): GeometryData {
  const [first, last] = [corners[0], corners.at(-1)!];
  const seam: [number, number] = [(first[0] + last[0]) / 2, (first[1] + last[1]) / 2];
  return lathe([seam, ...corners, seam], { sides: Math.max(...corners.map(([radius]) => radius)) > 0.8 ? 64 : 32 });
}

export const tube = (inner: number, outer: number, height: number): GeometryData =>
  turned([inner, -height / 2], [outer, -height / 2], [outer, height / 2], [inner, height / 2]);

export const rod = (radius: number, height: number): GeometryData =>
  turned([0, -height / 2], [radius, -height / 2], [radius, height / 2], [0, height / 2]);
