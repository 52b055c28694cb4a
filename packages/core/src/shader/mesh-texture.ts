import { FLAG_PREMULTIPLIED } from './record.ts';

/**
 * The fragment shader's way to the mesh's own texture, which is in one of `pageCount` pages.
 *
 * A whole triangle takes the same branch, so implicit derivatives hold inside it. Explicit ones sample at half the speed
 * or less, and some drivers choose another mipmap level with them. They serve only where the compiler would otherwise
 * lift the samples out of their branches, and so take one from every page.
 *
 * `sampleTexture` gives straight alpha. The tiny alpha left in a clear texel carries a premultiplied glow to the blend.
 *
 * `meshSample` tells of the sample that the surface's alpha came from. `alphasOfTexels` gives the unfiltered
 * alphas there, at a level whose texels are about as large as what each stands for: four spread on a rotated grid
 * within the pixel, or one four times.
 */
export function meshTexture(pageCount: number): string {
  const slots = Array.from({ length: pageCount }, (_, i) => i + 1);
  const inOwnPage = (code: (page: string) => string): string =>
    slots.map((slot) => `if (pageSlot == ${slot}) { ${code(`page${slot}`)} }`).join('\n');
  return `
${slots.map((slot) => `uniform sampler2DArray page${slot}; uniform vec4 page${slot}_facts;`).join('\n')}
#if defined(LIFTS_SAMPLES) && PAGES > 1
  #define SAMPLE_PAGE(page) textureGrad(page, at, dx, dy)
#else
  #define SAMPLE_PAGE(page) texture(page, at)
#endif
TexelFootprint meshSample;
// The last sample in linear light, in which a colour multiplies it under linear blending.
vec3 linearTexel;

vec4 samplePageLevel(vec2 uv, float level) {
  vec4 texel = vec4(1);
  vec3 at = vec3(uv, vLook.z >> 24);
  ${inOwnPage((page) => `texel = textureLod(${page}, at, level);`)}
  return texel;
}

vec4 alphasOfTexels(bool isSpread) {
  TexelFootprint f = meshSample;
  // Far off, a finer level has detail where the filtered sample is clear and nothing asks, which would lose coverage.
  float bias = isSpread ? mix(-1.0, 0.25, clamp(f.level - 2.0, 0.0, 1.0)) : 0.25;
  int layer = int(vLook.z >> 24), level = int(clamp(f.level + bias, 0.0, f.facts.x));
  vec2 size = vec2(max(ivec2(f.size) >> level, 1)), uv = clamp(f.uv, f.bounds.xy, f.bounds.zw);
  ivec2 wrap = ivec2(f.facts.w) >> ivec2(0, 2) & 3;
  uv = mix(mix(uv, fract(uv), equal(wrap, ivec2(1))), 1.0 - abs(mod(uv, 2.0) - 1.0), equal(wrap, ivec2(2)));
  vec4 offsets = isSpread ? vec4(3.0 * f.dx + f.dy, 3.0 * f.dy - f.dx) / 8.0 : vec4(0);
  vec4 room = f.bounds - clamp(f.uv, f.bounds.xy, f.bounds.zw).xyxy, last = size.xyxy - 1.0;
  ivec4 a = ivec4(clamp((uv.xyxy + clamp(offsets, room.xyxy, room.zwzw)) * size.xyxy, vec4(0), last));
  ivec4 b = ivec4(clamp((uv.xyxy + clamp(-offsets, room.xyxy, room.zwzw)) * size.xyxy, vec4(0), last));
  vec4 alphas = vec4(1);
  #define ALPHA_AT(page, at) texelFetch(page, ivec3(at, layer), level).a
  ${inOwnPage(
    (page) => `alphas = vec4(ALPHA_AT(${page}, a.xy));
    if (isSpread) alphas.yzw = vec3(ALPHA_AT(${page}, a.zw), ALPHA_AT(${page}, b.xy), ALPHA_AT(${page}, b.zw));`,
  )}
  return alphas;
}

vec4 sampleTexture(vec2 uv, out float mipLevel, out TexelFootprint f) {
  vec4 texel = vec4(1);
  mipLevel = 0.0;
  f.alpha = 1.0;
  #if PAGES > 0
    vec3 at = vec3(uv, vLook.z >> 24);
    vec2 dx = dFdx(uv), dy = dFdy(uv);
    ${inOwnPage((page) => `texel = SAMPLE_PAGE(${page});`)}
    #if defined(READS_FOOTPRINT) || defined(UV_CELLS) || defined(LINEAR_PAGES)
      vec4 facts = vec4(0, 1, 0, 0);
      vec2 size = vec2(0);
      ${inOwnPage((page) => `size = vec2(textureSize(${page}, 0)); facts = ${page}_facts;`)}
      mipLevel = log2(max(max(length(dx * size), length(dy * size)), 1e-9));
      f = texelFootprint(uv, dx, dy, size, facts);
    #endif
    #ifdef UV_CELLS
      if (pageSlot > 0 && keepInCell(f)) texel = samplePageLevel(clamp(uv, f.bounds.xy, f.bounds.zw), f.level);
    #endif
    if ((lookFlags & ${FLAG_PREMULTIPLIED}) != 0) {
      texel.a = max(texel.a, 1e-6);
      texel.rgb /= texel.a;
    }
    #ifdef LINEAR_PAGES
      linearTexel = texel.rgb;
      if (facts.z > 0.0) texel = texelInSrgb(texel, false);
      else if (pageSlot > 0) linearTexel = toLinear(texel.rgb);
    #endif
    f.alpha = texel.a;
  #endif
  return texel;
}

vec4 sampleTexture(vec2 uv, out float mipLevel) {
  TexelFootprint f;
  vec4 texel = sampleTexture(uv, mipLevel, f);
  #ifdef REPLACES_ALPHA
    meshSample = f;
  #endif
  return texel;
}

vec4 sampleTexture(vec2 uv) {
  float mipLevel;
  return sampleTexture(uv, mipLevel);
}`;
}
