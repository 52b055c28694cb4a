import { FLAG_PREMULTIPLIED } from '../scene/record.ts';

/**
 * The fragment shader's way to the mesh's own texture, which is in one of `pageCount` pages.
 *
 * A whole triangle takes the same branch, so implicit derivatives hold inside it. Explicit ones sample at half the speed
 * or less, and some drivers choose another mipmap level with them. They serve only where the compiler would otherwise
 * lift the samples out of their branches, and so take one from every page.
 *
 * `sampleTexture` gives straight alpha. The tiny alpha left in a clear texel carries a premultiplied glow to the blend.
 *
 * `meshSample` tells of the sample that the surface's alpha came from. `alphaOfTexelNear` gives the unfiltered alpha that lies an
 * offset in pixels from it, at a level whose texels are about as large as pixels.
 */
export function meshTexture(pageCount: number): string {
  const slots = Array.from({ length: pageCount }, (_, i) => i + 1);
  const inOwnPage = (code: (page: string) => string): string =>
    slots.map((slot) => `if (pageSlot == ${slot}) { ${code(`page${slot}`)} }`).join('\n');
  return `
${slots.map((slot) => `uniform sampler2DArray page${slot}; uniform vec3 page${slot}_facts;`).join('\n')}
#if defined(LIFTS_SAMPLES) && PAGES > 1
  #define SAMPLE_PAGE(page) textureGrad(page, at, dx, dy)
#else
  #define SAMPLE_PAGE(page) texture(page, at)
#endif
TexelFootprint meshSample;

vec4 samplePageLevel(vec2 uv, float level) {
  vec4 texel = vec4(1);
  vec3 at = vec3(uv, vLook.z >> 24);
  ${inOwnPage((page) => `texel = textureLod(${page}, at, level);`)}
  return texel;
}

float alphaOfTexelNear(vec2 offset) {
  float level = clamp(floor(meshSample.level + 0.25), 0.0, meshSample.facts.x);
  vec2 size = max(floor(meshSample.size * exp2(-level) + 1e-4), 1.0);
  vec2 uv = clamp(meshSample.uv + mat2(meshSample.dx, meshSample.dy) * offset, meshSample.bounds.xy, meshSample.bounds.zw);
  return samplePageLevel((floor(uv * size) + 0.5) / size, level).a;
}

vec4 sampleTexture(vec2 uv, out float mipLevel, out TexelFootprint f) {
  vec4 texel = vec4(1);
  mipLevel = 0.0;
  f.alpha = 1.0;
  #if PAGES > 0
    vec3 at = vec3(uv, vLook.z >> 24), facts = vec3(0, 1, 0);
    vec2 dx = dFdx(uv), dy = dFdy(uv), size = vec2(0);
    ${inOwnPage((page) => `texel = SAMPLE_PAGE(${page}); size = vec2(textureSize(${page}, 0)); facts = ${page}_facts;`)}
    mipLevel = log2(max(max(length(dx * size), length(dy * size)), 1e-9));
    f = texelFootprint(uv, dx, dy, size, facts);
    #ifdef UV_CELLS
      if (pageSlot > 0 && keepInCell(f)) texel = samplePageLevel(clamp(uv, f.bounds.xy, f.bounds.zw), f.level);
    #endif
    if ((lookFlags & ${FLAG_PREMULTIPLIED}) != 0) {
      texel.a = max(texel.a, 1e-6);
      texel.rgb /= texel.a;
    }
    #ifdef LINEAR_PAGES
      if (facts.z > 0.0) texel = texelInSrgb(texel, false);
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
