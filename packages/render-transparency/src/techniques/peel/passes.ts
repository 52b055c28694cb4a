import { type Feature, type MeshPass, NO_COLOR } from '@pellucid/core/plugin';
import { LAYER_DEPTH, SKIP_CLEAR, SLACK, SLACK_NEAR_ORIGIN, depthAndTolerance } from '../../screen/layer-depth.ts';

/** Four planes as columns, measured from the eye. A fragment is kept if it is on the positive side of all. */
export const NO_CLIP = new Float32Array(16).map((_, i) => Number(i % 4 === 3));

export const CLIP_HEAD = 'uniform mat4 clipPlanes;';
export const CLIP = 'if (any(lessThanEqual(vec4(vFromEye, 1) * clipPlanes, vec4(0)))) discard;';

export const CLIPPED: MeshPass = {
  name: 'clipped',
  head: `${CLIP_HEAD} out vec4 fragColor;`,
  main: `${CLIP} fragColor = color;`,
};

/**
 * The table holds each mesh's last slab. In the slabs past that it shrinks to a point. The pass says what lies outside
 * a slab, and a feature asks, so that such fragments are gone before they are lit.
 */
const SLABS: Feature = {
  name: 'slabs',
  reads: [],
  varyings: ['flat float vSlabsLeft'],
  vertexSamplers: ['usampler2D lastSlabs'],
  vertexHead: 'uniform highp float slab;',
  project: `
    vSlabsLeft = fetch(lastSlabs, drawable).x - slab;
    if (vSlabsLeft < 0.0) fromEye = vec3(0);`,
  coverage: 'if (isOutsideSlab(depth)) discard;',
};

const HEAD = `
  #define SLABS
  ${LAYER_DEPTH.head}
  uniform sampler2D nearBorder;
  uniform highp float slab;
  float borderIn(sampler2D image) { return texelFetch(image, ivec2(gl_FragCoord.xy), 0).r; }
  bool isBeforeSlab(float depth) { return slab > 0.0 && depth <= borderIn(nearBorder); }`;

/**
 * Finds a slab's far border, in a depth image cleared to 1. It lies just behind the slab's nearest surface, so that
 * coincident ones share the slab, and no pass has to arrive at the very same depth as another.
 */
const findBorder = (name: string, clipHead: string, clip: string, slack: string): MeshPass => ({
  name,
  features: [SLABS],
  unshaded: true,
  head: `${HEAD} ${clipHead}
    uniform vec3 seamSlack;
    bool isOutsideSlab(float depth) { return isBeforeSlab(depth); }`,
  early: `${depthAndTolerance(slack)}
    tolerance += dot(seamSlack, vec3(1, vDepth, fwidth(vDepth))) * DEPTH_SCALE;`,
  main: `${clip} ${SKIP_CLEAR}
    gl_FragDepth = depth + tolerance;`,
  state: { blend: null, colorMask: NO_COLOR, depthTest: 'less', depthWrite: true },
});

/** The first takes half the time, but serves only near the origin and where nothing is clipped. */
export const FIND_PLAIN_BORDER = findBorder('find plain border', '', '', SLACK_NEAR_ORIGIN);
export const FIND_BORDER = findBorder('find border', CLIP_HEAD, CLIP, SLACK);

const blendSlab = (name: string, clipHead: string, clip: string): MeshPass => ({
  name,
  features: [SLABS],
  head: `${HEAD} ${clipHead}
    uniform sampler2D farBorder;
    uniform vec4 farRect;
    out vec4 fragColor;
    bool isOutsideSlab(float depth) {
      bool hasFarBorder = vSlabsLeft > 0.0 && all(greaterThan(vec4(gl_FragCoord.xy, farRect.zw), vec4(farRect.xy, gl_FragCoord.xy)));
      return hasFarBorder && depth > borderIn(farBorder) || isBeforeSlab(depth);
    }`,
  early: LAYER_DEPTH.depth,
  main: `${clip} fragColor = color;`,
});

/** The slabs leave no gap and a mesh's last one has no far border, so each fragment is drawn once, whatever was counted. */
export const BLEND_SLAB = blendSlab('blend slab', '', '');
export const BLEND_CLIPPED_SLAB = blendSlab('blend clipped slab', CLIP_HEAD, CLIP);
