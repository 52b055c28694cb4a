import { type MeshPass, NO_COLOR } from '@pellucid/core/plugin';
import { LAYER_DEPTH } from '../../screen/layer-depth.ts';

/** Four planes as columns. A fragment is kept if it is on the positive side of all. */
export const NO_CLIP = new Float32Array(16).map((_, i) => Number(i % 4 === 3));

const CLIP_HEAD = 'uniform mat4 clipPlanes;';
const CLIP = 'if (any(lessThanEqual(vec4(vPosition, 1) * clipPlanes, vec4(0)))) discard;';

export const CLIPPED: MeshPass = {
  name: 'clipped',
  head: `${CLIP_HEAD} out vec4 fragColor;`,
  main: `${CLIP} fragColor = color;`,
};

const HEAD = `
  ${LAYER_DEPTH.head}
  ${CLIP_HEAD}
  uniform sampler2D previous;
  uniform bool isFirst;
  float layerIn(sampler2D image) { return texelFetch(image, ivec2(gl_FragCoord.xy), 0).r; }`;

const findLayer = (name: string, isPastPrevious: string, depthTest: 'less' | 'greater'): MeshPass => ({
  name,
  unshaded: true,
  head: HEAD,
  early: LAYER_DEPTH.early,
  main: `
    ${CLIP}
    if (!isFirst && !(${isPastPrevious})) discard;
    gl_FragDepth = depth;`,
  state: { blend: null, colorMask: NO_COLOR, depthTest, depthWrite: true },
});

/** Into a depth image cleared to 0, which stays where there is no nearer layer. */
export const FIND_NEARER = findLayer('find nearer layer', 'depth < layerIn(previous) - tolerance', 'greater');

/** Into a depth image cleared to 1, which stays where there is no farther layer. */
export const FIND_FARTHER = findLayer('find farther layer', 'depth > layerIn(previous) + tolerance', 'less');

/**
 * Blends what lies around one layer, up to halfway to its neighbours. The slabs leave no gap, so every fragment is drawn
 * exactly once, even one at a multisampled edge that misses the pixel's centre and so belongs to no layer.
 */
export const BLEND_LAYER: MeshPass = {
  name: 'blend layer',
  head: `${HEAD}
    uniform sampler2D current, next;
    uniform bool isLast;
    out vec4 fragColor;
    float border(float farther, float nearer) { return nearer > 0.0 ? (farther + nearer) / 2.0 : 0.0; }`,
  early: LAYER_DEPTH.early,
  main: `
    ${CLIP}
    float layer = layerIn(current);
    if (!isFirst && depth > border(layerIn(previous), layer)) discard;
    if (!isLast && depth <= border(layer, layerIn(next))) discard;
    fragColor = color;`,
};
