/** Names that GLSL ES leaves free, but the GLSL 4.50 that naga reads does not. */
const TAKEN = ['buffer', 'shared', 'sampler', 'samplerShadow', 'texture2D', 'texture2DArray', 'precise', 'fma'];

/** WGSL has neither test, so they go by the bits. */
const bitTests = (name: string, comparison: string, vectorComparison: string): string =>
  `#define ${name} ${name}_bits
  bool ${name}(float x) { return floatBitsToUint(x) << 1 ${comparison} 0xff000000u; }
  ${[2, 3, 4]
    .map(
      (n) =>
        `bvec${n} ${name}(vec${n} x) { return ${vectorComparison}(floatBitsToUint(x) << 1, uvec${n}(0xff000000u)); }`,
    )
    .join('\n')}`;

const BOTH = `
  #define GL_ES 1
  #define __VERSION__ 300
  #define GL_FRAGMENT_PRECISION_HIGH 1
  #define main shader_main
  ${TAKEN.map((name) => `#define ${name} ${name}_name`).join('\n')}
  ${bitTests('isnan', '>', 'greaterThan')}
  ${bitTests('isinf', '==', 'equal')}`;

/** GLSL that goes before each stage, and makes GLSL ES 3.00 of naga's dialect. */
export const DIALECT = {
  vertex: `${BOTH}
    #define gl_VertexID int(gl_VertexIndex)
    #define gl_InstanceID int(gl_InstanceIndex)
    #define texture(image, at) textureLod(image, at, 0.0)`,
  fragment: BOTH,
};

/**
 * Clip space as GL has it. With y turned over, an image's first row is the bottom of the picture, so that `gl_FragCoord`,
 * derivatives and rectangles all agree with WebGL's. Only the winding, and the last copy to the canvas, must allow for it.
 */
export const TO_CLIP_SPACE =
  'gl_Position = vec4(gl_Position.x, -gl_Position.y, (gl_Position.z + gl_Position.w) * 0.5, gl_Position.w);';
