/** What may pass from the vertex shader to the fragment shader, and the code that shows that it has to. */
const VARYINGS: [declaration: string, neededBy: RegExp][] = [
  ['vec3 vFromEye', /vFromEye|vPosition|\.position|\.toCamera|FLAT_SHADED[^]*\.normal/],
  ['vec3 vLocalPosition', /\.localPosition/],
  ['flat vec3 vOrigin', /\.origin/],
  ['float vDepth', /vDepth/],
  ['vec3 vNormal', /\.normal/],
  ['vec2 vUv', /TEXTURED|\.uv/],
  ['vec4 vColor', /VARYING_COLOR/],
  ['vec4 vMapUvs', /TEXTURED[^]*vMapUvs/],
  ['vec4 vMapTangent', /TEXTURED[^]*vMapTangent/],
  ['flat uvec3 vLook', /^/],
  ['flat int vEntity', /vEntity/],

  ['flat float vSecondParameter', /vSecondParameter/],
];

/**
 * Declares the varyings for one stage, given the defines and the fragment code that features, pass and material add.
 * One that nothing reads becomes a plain variable: compilers drop the reads of a dead varying but still interpolate it.
 */
export function declareVaryings(direction: 'in' | 'out', fragmentCode: string, more: readonly string[]): string {
  const passed = (declaration: string): string => `${declaration.replace(/^(flat |centroid )?/, `$1${direction} `)};`;
  const unused = (declaration: string): string => declaration.replace(/^(?:flat )?(\w+) (\w+)/, '$1 $2 = $1(0);');
  const own = VARYINGS.map(([declaration, neededBy]) => (neededBy.test(fragmentCode) ? passed : unused)(declaration));
  return [...own, ...more.map(passed)].join('\n');
}
