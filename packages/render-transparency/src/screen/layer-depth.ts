import { OUTPUT, Output } from '../flags.ts';
import { POSITION_ROUNDING } from '../shape/volume.ts';

/**
 * GLSL for the depth by which layers are told apart. It is view depth, which keeps a float's precision at any distance
 * where the depth buffer's does not, measured from the nearest surface and scaled to fit a depth image.
 */
export const LAYER_DEPTH = {
  head: `
    uniform float nearestDepth;
    const float DEPTH_SCALE = 1.0 / 1073741824.0;`,
  depth: 'float depth = (max(vDepth - nearestDepth, 0.0) + abs(nearestDepth) * 1e-3 + 1e-6) * DEPTH_SCALE;',
  /** The view depth of a value in a depth image. */
  viewDepthOf: (depth: string): string => `(${depth} / DEPTH_SCALE + nearestDepth - abs(nearestDepth) * 1e-3 - 1e-6)`,
};

const SNAPPING = 'fwidth(vDepth) / 16.0';

/**
 * GLSL that takes derivatives. Surfaces within `slack` of view depth count as coincident, since even those that are get
 * parted: by the snapping of vertices to a fraction of a pixel, by rounding in the shader, and by the rounding of their
 * world positions, of which only the part along their normal counts.
 */
export const SLACK = `
  vec3 across = cross(dFdx(vFromEye), dFdy(vFromEye));
  float headOn = abs(dot(across, isOrthographic ? eyePlane.xyz : vFromEye / vDepth));
  float lift = min(dot(abs(across), abs(eyeOrigin)) / max(headOn, 1e-30), length(eyeOrigin) * 16.0) * ${POSITION_ROUNDING * 2};
  float slack = ${SNAPPING} + length(vFromEye) * 2e-6 + lift;`;

/** Within this distance of the origin, positions round so little that the direction is not worth finding out. */
export const NEAR_ORIGIN = 128;
export const SLACK_NEAR_ORIGIN = `float slack = ${SNAPPING} + abs(vDepth) * 3e-6 + length(eyeOrigin) * 4e-7;`;

/** GLSL that sets `depth`, and its `tolerance`. */
export const depthAndTolerance = (slack: string): string => `${LAYER_DEPTH.depth} ${slack}
  float tolerance = slack * DEPTH_SCALE + depth * 4e-7;`;

/** GLSL. A clear texel takes up no layer. One that glows, glints or has a custom blend is not clear. */
export const SKIP_CLEAR = `
  #ifdef HDR
    const float faintest = 1e-5;
  #else
    const float faintest = 1e-3;
  #endif
  #ifndef GLINTS
    if (s.opacity * max(max(s.color.r, s.color.g), max(s.color.b, 1.0)) < faintest && ${OUTPUT} != ${Output.custom}) discard;
  #endif`;
