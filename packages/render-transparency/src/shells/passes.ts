import { type DrawState, type Feature, type MeshPass, NO_COLOR, OPAQUE_STATE } from '@pellucid/core/plugin';
import { OUTPUT, Output } from '../flags.ts';
import { SLACK } from '../screen/layer-depth.ts';
import { ONCE_A_PIXEL } from '../strokes/mask-shader.ts';

/** A clear texel must not hide the surface behind it. */
const SKIP_CLEAR = `if (${OUTPUT} != ${Output.opaque} && s.opacity < 0.002) discard;`;

/** The depth is pushed back a little, since another program need not give the same surface the very same depth. */
export const PRIME_DEPTH: MeshPass = {
  name: 'depth only',
  unshaded: true,
  head: '',
  main: SKIP_CLEAR,
  state: { blend: null, colorMask: NO_COLOR, depthTest: 'lequal', depthWrite: true, depthOffset: 2 },
};

export const AGAINST_OWN_DEPTH: Partial<DrawState> = { depthTest: 'lequal', depthWrite: false };

/** Of skins that lie in one plane, only the first is drawn. */
export const ONCE_AGAINST_OWN_DEPTH: Partial<DrawState> = {
  ...AGAINST_OWN_DEPTH,
  stencil: { cmp: 'equal', ref: 0, onlyDrawn: true },
};

/** A mask holds the view depth of each pixel's nearest skin, and its entity. */
export const PRIME_MASK: MeshPass = {
  name: 'shell mask',
  unshaded: true,
  head: 'out uvec2 nearest;',
  early: SLACK,
  main: `${SKIP_CLEAR} nearest = uvec2(floatBitsToUint(vDepth + slack), vEntity);`,
  state: OPAQUE_STATE,
};

/** One sampler serves for a shell's mask and for that of strokes. Where both would apply, the shell's does. */
export const MASKED: Feature = {
  ...ONCE_A_PIXEL,
  uniforms: { ...ONCE_A_PIXEL.uniforms, hasShellMask: false, isSkin: false },
  fragmentHead: `uniform usampler2D shellMask; uniform bool hasShellMask, isSkin; ${ONCE_A_PIXEL.fragmentHead}`,
  coverage: `
    if (hasShellMask) {
      uvec2 skin = texelFetch(shellMask, ivec2(gl_FragCoord.xy), 0).xy;
      if (skin.y != 0u && (vDepth > uintBitsToFloat(skin.x) || isSkin && uint(vEntity) != skin.y)) discard;
    } else {
      ${ONCE_A_PIXEL.coverage}
    }`,
};
