import { Facing, RECORD_WORDS, type Scene, type TakeCopies } from '@pellucid/core/plugin';
import { SPANS, colorAt, createCurve, mixColors, readCurve, tintKeys, valueAt } from '../shared/curves.ts';
import { Kind, LOOK, MAX_MITRE, type Owner, RibbonWord, Word } from '../shared/record.ts';
import type { TrailComponent } from './component.ts';
import { BORN, IS_JOINED, POINT, type Path, TRAVELLED, hasShortHead } from './path.ts';

const [widths, opacities, colorKeys] = [0, 0, 0].map(createCurve);
const colors = new Int32Array(SPANS);

/** How far a stretch may reach from the line between its two points. */
export const ribbonReach = (floats: Float32Array, at: number): number =>
  MAX_MITRE * Math.max(floats[at + RibbonWord.halfWidth], floats[at + RECORD_WORDS + RibbonWord.halfWidth]);

/** Lays the ribbon's square along the line between its two points. Its width is the shader's, and counts as reach. */
export function placeRibbon(floats: Float32Array, at: number, rows: Float64Array): void {
  rows.fill(0);
  for (let k = 0; k < 3; k++) {
    rows[k * 4] = floats[at + RECORD_WORDS + Word.vector + k];
    rows[k * 4 + 3] = floats[at + k * 4 + 3] + rows[k * 4] / 2;
  }
}

function writeSpheres(scene: Scene, owner: number, first: number, end: number): void {
  const { spheres, records } = scene.drawables;
  const { floats } = records;
  const reach = scene.reachOf(owner) ?? 0;
  for (let copy = first, at = first * RECORD_WORDS; copy < end; copy++, at += RECORD_WORDS) {
    spheres[copy * 4 + 3] = NaN;
    if (floats[at + Word.kind] === Kind.ribbonEnd) continue;
    let squaredLength = 0;
    for (let k = 0; k < 3; k++) {
      const part = floats[at + RECORD_WORDS + Word.vector + k];
      spheres[copy * 4 + k] = floats[at + k * 4 + 3] + part / 2;
      squaredLength += part * part;
    }
    spheres[copy * 4 + 3] = Math.sqrt(squaredLength) / 2 + ribbonReach(floats, at) + reach;
  }
}

/** Each stretch is a copy of its own, and so is sorted on its own. Returns false if there are no ids left for them. */
export function writeRibbon(
  scene: Scene,
  take: TakeCopies,
  Trail: TrailComponent,
  entity: number,
  owner: Owner,
  path: Path,
): boolean {
  const { points, age } = path;
  // The joint just behind a short head is left out.
  const count = path.count - Number(hasShortHead(path, Trail, entity) && points[(path.count - 2) * POINT + IS_JOINED]);
  const first = take(owner.entity, count, Facing.custom);
  if (!first) return false;
  scene.drawables.mirrored.fill(0, first, first + count);
  const { floats } = scene.drawables.records;
  const words = new Int32Array(floats.buffer);
  const own = owner.entity * RECORD_WORDS + LOOK;
  const lifetime = Trail.lifetime[entity];
  const tileLength = Trail.tileLength[entity];
  const tilesLeft = Math.floor(points[TRAVELLED] / tileLength / 2) * 2;
  const colorSteps = readCurve(colorKeys, Trail.color, entity)[SPANS] * 256;
  tintKeys(colors, colorKeys, words[own]);
  readCurve(widths, Trail.width, entity);
  readCurve(opacities, Trail.opacity, entity);

  for (let i = 0, from = 0, before = 0; i < count; i++) {
    const at = (first + i) * RECORD_WORDS;
    const next = (i + 2 < count ? i + 1 : path.count - 1) * POINT;
    const isEnd = i + 1 === count || !points[next + IS_JOINED];
    const overdue = age - points[from + BORN] - lifetime;
    const cut = overdue > 0 && !isEnd ? Math.min(overdue / (points[next + BORN] - points[from + BORN]), 1) : 0;
    const life = overdue < 0 ? 1 + overdue / lifetime : 1;
    const travelled = points[from + TRAVELLED] + (points[next + TRAVELLED] - points[from + TRAVELLED]) * cut;
    const opacity = Math.min(Math.max(valueAt(opacities, life), 0), 1);
    const color = colorAt(colors, (life * colorSteps + 0.5) | 0);
    for (let k = 0; k < 3; k++) {
      floats[at + k * 4 + 3] = points[from + k];
      floats[at + Word.vector + k] = (points[from + k] - points[before + k]) * points[from + IS_JOINED];
    }
    floats[at + Word.owner] = owner.entity;
    floats[at + Word.kind] = isEnd ? Kind.ribbonEnd : Kind.ribbon;
    floats[at + RibbonWord.halfWidth] = valueAt(widths, life) / 2;
    floats[at + RibbonWord.u] = tileLength > 0 ? tilesLeft - travelled / tileLength : life;
    floats[at + RibbonWord.cut] = cut;
    floats[at + RibbonWord.opacity] = opacity;
    words.copyWithin(at + LOOK, own, own + 4);
    words[at + LOOK] =
      (words[own] & 0xff000000) | (owner.isPremultiplied ? mixColors(0, color, (opacity * 256) | 0) : color);
    before = from;
    from = next;
  }
  writeSpheres(scene, owner.entity, first, first + count);
  return true;
}
