/**
 * GLSL for the depth by which layers are told apart. It is view depth, which keeps a float's precision at any distance
 * where the depth buffer's does not, measured from the nearest surface and scaled to fit a depth image.
 */
export const LAYER_DEPTH = {
  head: `
    uniform float nearestDepth;
    const float DEPTH_SCALE = 1.0 / 1073741824.0;`,
  // Surfaces within `tolerance` count as coincident: rounding, and the snapping of vertices to a fraction of a pixel,
  // part even those that are.
  early: `
    float margin = abs(nearestDepth) * 1e-3 + 1e-6;
    float depth = (max(vDepth - nearestDepth, 0.0) + margin) * DEPTH_SCALE;
    float tolerance = (fwidth(vDepth) / 16.0 + abs(vDepth) * 2e-6 + length(vPosition) * 4e-7) * DEPTH_SCALE + depth * 4e-7;`,
};
