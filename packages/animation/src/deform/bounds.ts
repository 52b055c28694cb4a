import { type Shape, VERTEX_WORDS } from '@pellucid/core/plugin';
import type { Figure } from './figure.ts';
import type { MorphData } from './morph-targets.ts';
import type { SkinData } from './skin.ts';

/** The share of a coordinate by which the GPU's sum may differ from the true one. */
const ROUNDING = 5e-7;

const measured = new WeakMap<object, WeakMap<object, Float64Array>>();

/** `count` boxes, each a centre and half sizes, around the coordinates that `visit` includes. */
function measureBoxes(
  count: number,
  visit: (include: (box: number, axis: number, value: number) => void) => void,
): Float64Array {
  const ranges = new Float64Array(count * 6).map((_, i) => (i % 6 < 3 ? Infinity : -Infinity));
  visit((box, axis, value) => {
    ranges[box * 6 + axis] = Math.min(ranges[box * 6 + axis], value);
    ranges[box * 6 + 3 + axis] = Math.max(ranges[box * 6 + 3 + axis], value);
  });
  return ranges.map((value, i) => (i % 6 < 3 ? value + ranges[i + 3] : value - ranges[i - 3]) / 2);
}

const measureBones = ({ places, influences, texels }: SkinData, { vertices }: Shape): Float64Array =>
  measureBoxes(places.length, (include) =>
    influences.forEach((influence, i) => {
      const from = Math.floor(i / texels / 4) * VERTEX_WORDS;
      for (let axis = 0; influence && axis < 3; axis++) include(influence >>> 16, axis, vertices[from + axis]);
    }),
  );

const measureTargets = ({ count, vertexCount, texels, offsets }: MorphData, { vertices }: Shape): Float64Array =>
  measureBoxes(count, (include) => {
    for (let i = 0; i < count * vertexCount; i++) {
      const [target, from] = [Math.floor(i / vertexCount), (i % vertexCount) * VERTEX_WORDS];
      for (let axis = 0; axis < 3; axis++)
        include(target, axis, vertices[from + axis] + offsets[i * texels * 4 + axis]);
    }
  });

/** Measures once for all the copies of a model. */
const remembering =
  <Data extends object>(measure: (data: Data, shape: Shape) => Float64Array) =>
  (data: Data, shape: Shape): Float64Array => {
    const byShape = measured.get(data) ?? measured.set(data, new WeakMap()).get(data)!;
    return byShape.get(shape.box) ?? byShape.set(shape.box, measure(data, shape)).get(shape.box)!;
  };

export const boneBoxesOf = remembering(measureBones);
export const targetBoxesOf = remembering(measureTargets);

/** How the morph targets move the centre of any box of vertices, and how much they widen it. */
const shift = new Float64Array(6);
/** The least on each axis, and the greatest. */
const range = new Float64Array(6);

function measureShift({ morph, weights }: Figure): void {
  for (let k = 0; k < 6; k++) shift[k] = 0;
  for (let target = 0; target < weights.length; target++) {
    const weight = weights[target];
    for (let axis = 0; weight !== 0 && axis < 3; axis++) {
      const low = morph!.ranges[target * 6 + axis];
      const high = morph!.ranges[target * 6 + 3 + axis];
      shift[axis] += (weight * (low + high)) / 2;
      shift[3 + axis] += (Math.abs(weight) * (high - low)) / 2;
    }
  }
}

/** A vertex is a weighted mean of where its bones would put it, so it lies within the box around all their boxes. */
function spanBones(boxes: Float64Array, palette: Float32Array, start: number): void {
  const { 0: shiftX, 1: shiftY, 2: shiftZ, 3: growthX, 4: growthY, 5: growthZ } = shift;
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity;
    let high = -Infinity;
    let sum = 0;
    for (let at = 0, row = start + axis * 4; at < boxes.length; at += 6, row += 12) {
      const x = palette[row];
      const y = palette[row + 1];
      const z = palette[row + 2];
      const centre =
        x * (boxes[at] + shiftX) + y * (boxes[at + 1] + shiftY) + z * (boxes[at + 2] + shiftZ) + palette[row + 3];
      const half =
        Math.abs(x) * (boxes[at + 3] + growthX) +
        Math.abs(y) * (boxes[at + 4] + growthY) +
        Math.abs(z) * (boxes[at + 5] + growthZ);
      if (centre - half < low) low = centre - half;
      if (centre + half > high) high = centre + half;
      sum += centre;
    }
    // A NaN in any joint must reach the box, which keeps the mesh from being drawn.
    const slack = (Math.abs(low) + Math.abs(high)) * ROUNDING + (sum - sum);
    range[axis] = low - slack;
    range[3 + axis] = high + slack;
  }
}

/**
 * A vertex is its place at rest plus the offsets, and also a weighted sum of that place and its places in the targets.
 * Each gives a box, and it lies in both. The first is tight for small changes, the second for a whole change of shape.
 */
function spanTargets({ weights, targetBoxes, restBox }: Figure, axis: number): void {
  const restCentre = axis === 0 ? restBox.centreX : axis === 1 ? restBox.centreY : restBox.centreZ;
  const restHalf = axis === 0 ? restBox.halfX : axis === 1 ? restBox.halfY : restBox.halfZ;
  let restWeight = 1;
  let centre = 0;
  let half = 0;
  for (let target = 0; target < weights.length; target++) {
    restWeight -= weights[target];
    centre += weights[target] * targetBoxes![target * 6 + axis];
    half += Math.abs(weights[target]) * targetBoxes![target * 6 + 3 + axis];
  }
  centre += restWeight * restCentre;
  half += Math.abs(restWeight) * restHalf;
  range[axis] = Math.max(centre - half, restCentre + shift[axis] - restHalf - shift[3 + axis]);
  const high = Math.min(centre + half, restCentre + shift[axis] + restHalf + shift[3 + axis]);
  // Rounding may part the two boxes of a flat shape.
  range[3 + axis] = Math.max(high, range[axis]);
}

/** Fits a figure's box to its weights, and to its palette in `floats`. */
export function fitBox(figure: Figure, floats: Float32Array): void {
  const { box, boneBoxes } = figure;
  measureShift(figure);
  if (boneBoxes) spanBones(boneBoxes, floats, figure.span.address * 4);
  else for (let axis = 0; axis < 3; axis++) spanTargets(figure, axis);
  box.centreX = (range[0] + range[3]) / 2;
  box.centreY = (range[1] + range[4]) / 2;
  box.centreZ = (range[2] + range[5]) / 2;
  box.halfX = (range[3] - range[0]) / 2;
  box.halfY = (range[4] - range[1]) / 2;
  box.halfZ = (range[5] - range[2]) / 2;
}
