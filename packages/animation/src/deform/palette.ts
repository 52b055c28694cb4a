import { RECORD_WORDS } from '@pellucid/core/plugin';
import type { MorphComponent } from './components.ts';
import { type Figure, weightsOf } from './figure.ts';
import type { Heap } from './heap.ts';

/**
 * Writes each bone's matrix, from its joint's in `records`. A bone without a joint leaves its vertices to the mesh's own
 * matrix. Tells whether any has changed.
 */
export function writePalette(figure: Figure, records: Float32Array, palette: Float32Array): boolean {
  const { places, unbind: u } = figure.skin!;
  const { entities } = figure.cast!;
  const start = figure.span.address * 4;
  let hasChanged = false;
  for (let bone = 0; bone < places.length; bone++) {
    const joint = places[bone] < 0 ? 0 : entities[places[bone]];
    const b = bone * 12;
    for (let row = 0; row < 12; row += 4) {
      const from = (joint || figure.entity) * RECORD_WORDS + row;
      const to = start + b + row;
      // prettier-ignore
      const x = records[from], y = records[from + 1], z = records[from + 2], w = records[from + 3];
      const first = Math.fround(joint ? x * u[b] + y * u[b + 4] + z * u[b + 8] : x);
      const second = Math.fround(joint ? x * u[b + 1] + y * u[b + 5] + z * u[b + 9] : y);
      const third = Math.fround(joint ? x * u[b + 2] + y * u[b + 6] + z * u[b + 10] : z);
      const fourth = Math.fround(joint ? x * u[b + 3] + y * u[b + 7] + z * u[b + 11] + w : w);
      hasChanged ||=
        palette[to] !== first || palette[to + 1] !== second || palette[to + 2] !== third || palette[to + 3] !== fourth;
      palette[to] = first;
      palette[to + 1] = second;
      palette[to + 2] = third;
      palette[to + 3] = fourth;
    }
  }
  return hasChanged;
}

/** Whether most of a figure's bones turn it inside out. One that is scaled to nothing has no say. */
export function isMirrored({ skin, span }: Figure, m: Float32Array): boolean {
  const count = skin!.places.length;
  let votes = 0;
  for (let bone = 0, at = span.address * 4; bone < count && Math.abs(votes) <= count - bone; bone++, at += 12) {
    const determinant =
      m[at] * (m[at + 5] * m[at + 10] - m[at + 6] * m[at + 9]) +
      m[at + 1] * (m[at + 6] * m[at + 8] - m[at + 4] * m[at + 10]) +
      m[at + 2] * (m[at + 4] * m[at + 9] - m[at + 5] * m[at + 8]);
    votes += determinant < 0 ? 1 : determinant > 0 ? -1 : 0;
  }
  return votes > 0;
}

/** Takes a figure's weights from the store, and tells whether any has changed. */
export function readWeights({ entity, weights }: Figure, Morph: MorphComponent): boolean {
  let hasChanged = false;
  for (let target = 0; target < weights.length; target++) {
    const weight = Morph.weights[target][entity];
    hasChanged ||= weight !== weights[target];
    weights[target] = weight;
  }
  return hasChanged;
}

/** Lists the targets whose weight is not 0, so that the others cost a vertex nothing. Returns how many there are. */
export function writeWeights(figure: Figure, { words, floats }: Heap['table']): number {
  const { morph, weights } = figure;
  let count = 0;
  for (let target = 0; target < weights.length; target++) {
    if (weights[target] === 0) continue;
    const at = (weightsOf(figure) + count++) * 4;
    words[at] = morph!.span.address + target * morph!.vertexCount;
    floats[at + 1] = weights[target];
    floats[at + 2] = weights[target] * morph!.normalSteps[target];
  }
  return count;
}
