/** The most light that a fragment has with `hdr`: a quarter of a 16-bit float's range, so that a few can add up. */
export const HDR_MAX = 16384;

/**
 * The start of every shader: precisions, the camera, and conversions of depth and colour.
 *
 * Above white, sRGB numbers go on as linear light. So sparks add up there as light does, with or without linear blending.
 *
 * `boundedColor` does for a float picture what storing in bytes would. It tells a NaN by its bits, along with all that is
 * negative, since compilers may take `isnan` for false. `boundedTexel` is for reading the picture, where a NaN can only
 * be light that has overflowed.
 */
export const PRELUDE = `
precision highp float;
precision highp int;
precision highp sampler2D;
precision highp sampler2DArray;
precision highp sampler2DShadow;
precision highp sampler2DArrayShadow;
precision highp usampler2D;
precision highp usampler2DArray;
uniform mat4 viewProjection;
uniform vec3 eyeOrigin;
uniform mat4 eyeProjection;
uniform vec4 eyePlane;
uniform vec3 cameraPosition;
uniform mat3 cameraAxes;
uniform bool isOrthographic;
uniform vec4 depthTerms;
uniform float time;

float viewDepthOf(float windowDepth) {
  float z = windowDepth * 2.0 - 1.0;
  return (z * depthTerms.w - depthTerms.z) / (z * depthTerms.y - depthTerms.x);
}
vec4 unpackBytes(uint word) {
  return vec4((uvec4(word) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0;
}
vec3 toLinear(vec3 srgb) {
  vec3 c = clamp(srgb, 0.0, 1.0);
  return mix(c / 12.92, pow((c + 0.055) / 1.055, vec3(2.4)), step(0.04045, c)) + max(srgb - 1.0, 0.0);
}
vec3 toSrgb(vec3 c) {
  return mix(c * 12.92, 1.055 * pow(c, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, c));
}
// The inverse of toLinear, also above white.
vec3 toOpenSrgb(vec3 c) {
  return toSrgb(clamp(c, 0.0, 1.0)) + max(c - 1.0, 0.0);
}
#ifdef HDR
  #define PICTURE_MAX ${HDR_MAX}.0
#else
  #define PICTURE_MAX 1.0
#endif
vec4 boundedColor(vec4 c) {
  return mix(min(c, vec4(vec3(PICTURE_MAX), 1)), vec4(0), greaterThan(floatBitsToUint(c), uvec4(0x7f800000)));
}
vec4 boundedTexel(vec4 c) {
  return boundedColor(mix(c, vec4(PICTURE_MAX), greaterThan(floatBitsToUint(c) << 1, uvec4(0xff000000u))));
}`;

/** One triangle that covers the viewport. WebGL wants an attribute, and some drivers want it used. */
const screenVertex = (depth: string): string => `#version 300 es
in float reference;
void main() {
  gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, ${depth}, 1);
}`;

export const SCREEN_VERTEX = screenVertex('reference');
export const FAR_SCREEN_VERTEX = screenVertex('reference + 1.0');
