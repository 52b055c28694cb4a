import { vec3 } from 'gl-matrix';
import { OPAQUE_STATE } from '../gpu/draw-state.ts';
import type { MeshPass } from '../shader/mesh-pass.ts';
import { SIGN_HIT } from './pick-pixel.ts';

/** The nearest surface along a ray. */
export interface Crossing {
  along: number;
  /** It faces the ray. */
  normal: vec3;
  ior: number;
  thickness: number;
  isBack: boolean;
  isClear: boolean;
  /** Fainter than `minAlpha`. Only glass is then drawn at all, since it may still bend. */
  isFaint: boolean;
}

/** How many surfaces can lie on one another, as a tank's wall and its water do, and each be crossed once. */
export const REMEMBERED = 4;

const [BACK, CLEAR, FAINT, FLAG_BITS] = [1, 2, 4, 3];
/** The index has the 13 bits above the flags, and the thickness the 16 above those: a float, less its sign and its tail. */
const [IOR_STEPS, IOR_MASK] = [2000, 8191];

/**
 * It all goes in the four words of one pixel, because each reading waits for the GPU.
 *
 * Where two surfaces coincide, rounding must not decide. So glass is pushed back by `slack`, which lets the table win
 * over the bottom of a tank; a ray starts that much early; and it is told the faces that it has crossed, each as its
 * mesh, whether it is a back face, and how far along it may still turn up.
 */
export const crossingPass = (optics: string): MeshPass => ({
  name: 'pick through glass',
  unshaded: true,
  head: `
    uniform float minAlpha, rayStart;
    uniform vec3 rayFrom, rayDirection;
    uniform vec4 crossedFaces[${REMEMBERED}];
    uniform bool skipsThinGlass;
    out uvec4 hit;`,
  main: `
    float ior = 0.0, thickness = 0.0;
    bool isClear = false, isFaint = s.opacity < minAlpha;
    ${optics}
    float along = dot(vFromEye - rayFrom, rayDirection), slack = 3e-4 * abs(along) + 1e-5;
    bool isPassed = along < rayStart - slack || (thickness == 0.0 && (isFaint || (isClear && skipsThinGlass)));
    for (int i = 0; i < ${REMEMBERED}; i++)
      isPassed = isPassed || (crossedFaces[i].xy == vec2(float(vEntity), float(s.isBack)) && along < crossedFaces[i].z);
    if (isPassed) discard;

    vec4 pushed = eyeProjection * vec4(vFromEye + rayDirection * slack, 1);
    gl_FragDepth = isClear ? min(pushed.z / pushed.w * 0.5 + 0.5, 0.9999999) : gl_FragCoord.z;
    vec3 facing = dot(s.normal, rayDirection) > 0.0 ? reflect(s.normal, rayDirection) : s.normal;
    facing /= dot(abs(facing), vec3(1));
    vec2 folded = facing.z < 0.0 ? (1.0 - abs(facing.yx)) * (step(0.0, facing.xy) * 2.0 - 1.0) : facing.xy;
    uint flags = (s.isBack ? ${BACK}u : 0u) | (isClear ? ${CLEAR}u : 0u) | (isFaint ? ${FAINT}u : 0u);
    uint index = uint(clamp(ior * ${IOR_STEPS}.0 + 0.5, 1.0, ${IOR_MASK}.0));
    uint depth = (floatBitsToUint(thickness) + 0x4000u) >> 15;
    hit = uvec4(floatBitsToUint(along), packSnorm2x16(folded), depth << 16 | index << ${FLAG_BITS} | flags, vEntity);
    ${SIGN_HIT}`,
  state: OPAQUE_STATE,
});

function unfolded(word: number): vec3 {
  const [x, y] = [(word << 16) >> 16, word >> 16].map((part) => part / 32767);
  const z = 1 - Math.abs(x) - Math.abs(y);
  const fold = Math.max(-z, 0);
  return vec3.normalize([0, 0, 0], [x < 0 ? x + fold : x - fold, y < 0 ? y + fold : y - fold, z]);
}

export function crossingOf(words: Uint32Array): Crossing {
  const [along, thickness] = new Float32Array(Uint32Array.of(words[0], (words[2] >>> 16) << 15).buffer);
  return {
    along,
    normal: unfolded(words[1]),
    ior: ((words[2] >>> FLAG_BITS) & IOR_MASK) / IOR_STEPS,
    thickness,
    isBack: (words[2] & BACK) !== 0,
    isClear: (words[2] & CLEAR) !== 0,
    isFaint: (words[2] & FAINT) !== 0,
  };
}
