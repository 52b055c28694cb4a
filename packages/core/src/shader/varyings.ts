import type { Global } from './glsl.ts';

/** What may pass from the vertex shader to the fragment shader, by the input that it serves. */
export const OWN_VARYINGS = [
  ['position', 'vec3 vFromEye'],
  ['localPosition', 'vec3 vLocalPosition'],
  ['origin', 'flat vec3 vOrigin'],
  ['depth', 'float vDepth'],
  ['normal', 'vec3 vNormal'],
  ['uv', 'vec2 vUv'],
  ['color', 'vec4 vColor'],
  ['maps', 'vec4 vMapUvs'],
  ['maps', 'vec4 vMapTangent'],
  ['look', 'flat uvec3 vLook'],
  ['entity', 'flat int vEntity'],
  ['owner', 'flat int vOwner'],
  ['secondParameter', 'flat float vSecondParameter'],
] as const;

export type Input = (typeof OWN_VARYINGS)[number][0] | 'footprint';

/**
 * Declares the varyings for one stage. One that nothing reads becomes a plain variable: compilers drop the reads of a
 * dead varying but still interpolate it.
 */
export function declareVaryings(direction: 'in' | 'out', inputs: Set<Input>, more: readonly string[]): string {
  const passed = (declaration: string): string => `${declaration.replace(/^(flat |centroid )?/, `$1${direction} `)};`;
  const unused = (declaration: string): string => declaration.replace(/^(?:flat )?(\w+) (\w+)/, '$1 $2 = $1(0);');
  const own = OWN_VARYINGS.map(([input, declaration]) => (inputs.has(input) ? passed : unused)(declaration));
  return [...own, ...more.map(passed)].join('\n');
}

/** How many vectors varyings fill. WebGPU lets only those of one interpolation and one kind of number share one. */
export function countVectors(varyings: Global[]): number {
  const pieces = varyings.flatMap(({ qualifiers, type, length }) => {
    const [, scalar, columns] = /^([iu]?)(?:mat(\d))?/.exec(type)!;
    const kind = scalar + qualifiers.filter((word) => word === 'flat' || word === 'centroid');
    return Array.from({ length: length * Number(columns ?? 1) }, () => ({ kind, size: Number(type.at(-1)) || 1 }));
  });
  const vectors: typeof pieces = [];
  for (const piece of pieces.sort((a, b) => b.size - a.size)) {
    const shared = vectors.find(({ kind, size }) => kind === piece.kind && size + piece.size <= 4);
    if (shared) shared.size += piece.size;
    else vectors.push(piece);
  }
  return vectors.length;
}
