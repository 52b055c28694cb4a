import { RECORD_WORDS } from '@pellucid/core/plugin';
import type { MorphComponent } from './components.ts';
import { type Figure, weightsOf } from './figure.ts';
import type { Heap } from './heap.ts';

const IDENTITY = Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0);

/**
 * Writes each bone's matrix, from its joint's in `records`. A bone without a joint leaves its vertices to the mesh's own
 * matrix. Tells whether any has changed.
 */
export function writePalette(figure: Figure, records: Float32Array, palette: Float32Array): boolean {
  const { places, unbind } = figure.skin!;
  const { entities } = figure.cast!;
  const start = figure.span.address * 4;
  let hasChanged = false;
  for (let bone = 0; bone < places.length; bone++) {
    const joint = places[bone] < 0 ? 0 : entities[places[bone]];
    const u = joint ? unbind : IDENTITY;
    const b = joint ? bone * 12 : 0;
    // prettier-ignore
    const
      xx = u[b],     xy = u[b + 1], xz = u[b + 2],  xw = u[b + 3],
      yx = u[b + 4], yy = u[b + 5], yz = u[b + 6],  yw = u[b + 7],
      zx = u[b + 8], zy = u[b + 9], zz = u[b + 10], zw = u[b + 11];
    let from = (joint || figure.entity) * RECORD_WORDS;
    for (let to = start + bone * 12, end = to + 12; to < end; to += 4, from += 4) {
      // prettier-ignore
      const x = records[from], y = records[from + 1], z = records[from + 2];
      const first = Math.fround(x * xx + y * yx + z * zx);
      const second = Math.fround(x * xy + y * yy + z * zy);
      const third = Math.fround(x * xz + y * yz + z * zz);
      const fourth = Math.fround(x * xw + y * yw + z * zw + records[from + 3]);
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
    words[at] = morph!.span.address + target * morph!.vertexCount * morph!.texels;
    floats[at + 1] = weights[target];
    floats[at + 2] = weights[target] * morph!.normalSteps[target];
    words[at + 3] = (morph!.texels << 16) | morph!.extras;
  }
  return count;
}
