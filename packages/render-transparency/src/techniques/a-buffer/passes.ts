import type { MeshPass, ScreenPass } from '@pellucid/core/plugin';
import { UNDER } from '../../blending/blend.ts';
import { OUTPUT, Output } from '../../flags.ts';
import { LAYER_DEPTH, SKIP_CLEAR, SLACK, depthAndTolerance } from '../../screen/layer-depth.ts';

const FRAGMENT = `
  #ifdef HDR
    #define Fragment uvec3
  #else
    #define Fragment uvec2
  #endif`;

/**
 * A captured fragment is two words, and zero where there is none:
 *
 *     depth (the upper 26 bits of a float) | tolerance (3) | Output (3)        premultiplied RGBA (8 bits each)
 *
 * The tolerance is depth × 2^(1.5 n − 16). In linear light the colour is stored as its square root, to keep the darks.
 * With `hdr` it takes two words, as 16-bit floats.
 */
export const CAPTURE: MeshPass = {
  name: 'capture fragment',
  head: `${LAYER_DEPTH.head} out uvec4 captured;`,
  early: depthAndTolerance(SLACK),
  main: `${SKIP_CLEAR}
    uint grade = uint(clamp(round((log2(tolerance / depth) + 16.0) / 1.5), 0.0, 7.0));
    captured = uvec4(floatBitsToUint(depth) & ~63u | grade << 3 | uint(${OUTPUT}), 0, 0, 0);
    #ifdef HDR
      captured.yz = uvec2(packHalf2x16(color.rg), packHalf2x16(color.ba));
    #else
      #ifdef LINEAR_OUTPUT
        color.rgb = sqrt(max(color.rgb, 0.0));
      #endif
      uvec4 bytes = uvec4(round(clamp(color, 0.0, 1.0) * 255.0)) << uvec4(0, 8, 16, 24);
      captured.y = bytes.r | bytes.g | bytes.b | bytes.a;
    #endif`,
  state: { blend: null, depthWrite: false },
};

/** Moves a band of captured fragments to its rows of a sheet. */
export const STOW: ScreenPass = {
  name: 'stow fragments',
  fragment: `
    uniform usampler2D captured;
    uniform int lift;
    out uvec4 stowed;
    void main() { stowed = texelFetch(captured, ivec2(gl_FragCoord.xy) - ivec2(0, lift), 0); }`,
};

/** Gathers the fragments past the limit, front to back, in one colour. There a filter can only darken. */
export const GATHER_TAIL: MeshPass = {
  name: 'gather tail',
  main: `${SKIP_CLEAR}
    float brightness = dot(color.rgb, vec3(1.0 / 3.0));
    if (${OUTPUT} == ${Output.multiply}) color = vec4(0, 0, 0, color.a - brightness);
    if (${OUTPUT} == ${Output.subtract}) color = vec4(0, 0, 0, min(brightness, 1.0));
    fragColor = color;`,
  state: { blend: UNDER, depthWrite: false },
};

/** Sorts a pixel's fragments by insertion, which is stable, and blends them over the picture as GL would. */
const resolve = (capacity: number): ScreenPass => ({
  name: 'resolve fragments',
  fragment: `${FRAGMENT}
    uniform usampler2DArray fragments;
    uniform sampler2D background, tail;
    uniform int layers, layersPerSheet, bandHeight, lift;
    uniform bool hasTail, isNearestFirst;
    out vec4 color;

    bool liesBehind(uint fragment, uint earlier) {
      float depth = uintBitsToFloat(fragment & ~63u);
      float tolerance = depth * exp2(1.5 * float(max(fragment >> 3 & 7u, earlier >> 3 & 7u)) - 16.0);
      // If fragments were captured from the front, then of two coincident ones the first is on top.
      return depth > uintBitsToFloat(earlier & ~63u) + (isNearestFirst ? -tolerance : tolerance);
    }

    vec4 blend(Fragment fragment, vec4 dst) {
      #ifdef HDR
        vec4 src = vec4(unpackHalf2x16(fragment.y), unpackHalf2x16(fragment.z));
      #else
        vec4 src = unpackBytes(fragment.y);
        #ifdef LINEAR_OUTPUT
          src.rgb *= src.rgb;
        #endif
      #endif
      int kind = int(fragment.x & 7u);
      if (kind == ${Output.multiply}) return vec4(dst.rgb * (1.0 - src.a + src.rgb), dst.a);
      if (kind == ${Output.screen}) return vec4(src.rgb + dst.rgb * (1.0 - src.rgb), dst.a);
      if (kind == ${Output.subtract}) return vec4(dst.rgb - src.rgb, dst.a);
      return src + dst * (1.0 - src.a);
    }

    void main() {
      ivec2 pixel = ivec2(gl_FragCoord.xy);
      Fragment sorted[${capacity}];
      int count = 0;
      for (int layer = 0; layer < layers; layer++) {
        ivec3 at = ivec3(pixel.x, pixel.y + lift + layer % layersPerSheet * bandHeight, layer / layersPerSheet);
        Fragment fragment = Fragment(texelFetch(fragments, at, 0));
        if (fragment.x == 0u) continue;
        int place = count++;
        for (; place > 0 && liesBehind(fragment.x, sorted[max(place - 1, 0)].x); place--) sorted[place] = sorted[place - 1];
        sorted[place] = fragment;
      }
      vec4 behind = hasTail ? texelFetch(tail, pixel, 0) : vec4(0);
      if (count == 0 && behind == vec4(0)) discard;
      color = boundedTexel(behind + boundedTexel(texelFetch(background, pixel, 0)) * (1.0 - behind.a));
      for (int i = 0; i < count; i++) color = clamp(blend(sorted[i], color), 0.0, PICTURE_MAX);
    }`,
});

const resolvers = new Map<number, ScreenPass>();

export const resolverFor = (capacity: number): ScreenPass =>
  resolvers.get(capacity) ?? resolvers.set(capacity, resolve(capacity)).get(capacity)!;
