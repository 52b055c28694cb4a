import { VERTEX_WORDS, grown } from '@pellucid/core/plugin';
import type { Figure } from './figure.ts';
import { FULL_WEIGHT } from './skin.ts';

let posed: Float32Array = new Float32Array(0);

function morphVertices({ morph, weights }: Figure): void {
  const { offsets, vertexCount, texels } = morph!;
  for (let target = 0; target < weights.length; target++) {
    const weight = weights[target];
    for (let vertex = 0; weight !== 0 && vertex < vertexCount; vertex++) {
      const from = (target * vertexCount + vertex) * texels * 4;
      for (let k = 0; k < 3; k++) posed[vertex * VERTEX_WORDS + k] += offsets[from + k] * weight;
    }
  }
}

function skinVertices({ skin, span }: Figure, m: Float32Array): void {
  const { influences, texels, vertexCount } = skin!;
  for (let vertex = 0, at = 0; vertex < vertexCount; vertex++, at += VERTEX_WORDS) {
    // prettier-ignore
    const x = posed[at], y = posed[at + 1], z = posed[at + 2];
    // prettier-ignore
    let sumX = 0, sumY = 0, sumZ = 0;
    for (let i = vertex * texels * 4, end = i + texels * 4; i < end && influences[i] !== 0; i++) {
      const weight = (influences[i] & 0xffff) / FULL_WEIGHT;
      const bone = span.address * 4 + (influences[i] >>> 16) * 12;
      sumX += (m[bone] * x + m[bone + 1] * y + m[bone + 2] * z + m[bone + 3]) * weight;
      sumY += (m[bone + 4] * x + m[bone + 5] * y + m[bone + 6] * z + m[bone + 7]) * weight;
      sumZ += (m[bone + 8] * x + m[bone + 9] * y + m[bone + 10] * z + m[bone + 11]) * weight;
    }
    posed[at] = sumX;
    posed[at + 1] = sumY;
    posed[at + 2] = sumZ;
  }
}

/** Does to the positions what the vertex shader does, for the techniques that sort triangles or count layers. */
export function poseVertices(figure: Figure, floats: Float32Array): Float32Array {
  const { vertices } = figure.shape;
  posed = grown(posed, vertices.length);
  posed.set(vertices);
  if (figure.morph) morphVertices(figure);
  if (figure.skin) skinVertices(figure, floats);
  return posed;
}
