/** Past this, one sample or a few along the longer axis of a footprint would sparkle. */
const MAX_SLANT = 4;

/**
 * How any texture is sampled, in both stages.
 *
 * `keepInCell` gives false where the hardware's sample lies well inside the `UvRect`. Nearer the edge it gives true,
 * with a place and a level at which every texel that is read lies in the cell: each level's whole texels are found
 * within those of the level before, for as long as there are any.
 *
 * `texelInSrgb` turns a sample in linear light back into the sRGB that surfaces are shaded in.
 */
export const SAMPLING = `
struct TexelFootprint {
  vec2 uv, dx, dy, size;
  vec4 facts, bounds;
  float level, alpha;
};

TexelFootprint texelFootprint(vec2 uv, vec2 dx, vec2 dy, vec2 size, vec4 facts) {
  float x = length(dx * size), y = length(dy * size);
  float width = max(min(x, y), max(x, y) / min(facts.y, ${MAX_SLANT}.0));
  return TexelFootprint(uv, dx, dy, size, facts, vec4(-1e9, -1e9, 1e9, 1e9), log2(max(width, 1e-9)), 1.0);
}

#ifdef UV_CELLS
bool keepInCell(inout TexelFootprint f) {
  if (f.uv != vUv || vUvShift != 0.0 || vUvCell.xy == vUvCell.zw) return false;
  vec2 open = vec2(equal(vUvCell.xy, vUvCell.zw)) * 1e6;
  vec2 low = floor(vUvCell.xy * f.size + 0.05) / f.size - open;
  vec2 high = max(ceil(vUvCell.zw * f.size - 0.05) / f.size + open, low + 1.0 / f.size);
  vec2 reach = max(0.5, 5.0 * exp2(min(f.level, f.facts.x))) / f.size + abs(f.dx) + abs(f.dy);
  if (all(greaterThan(min(f.uv - low, high - f.uv), reach))) return false;
  vec2 size = f.size;
  float level = 0.0;
  for (; level < min(f.level - 0.01, f.facts.x); level++) {
    vec2 smaller = max(floor(size / 2.0), 1.0);
    vec2 first = ceil(low * smaller - 0.01), last = floor(high * smaller + 0.01);
    if (any(lessThanEqual(last, first))) break;
    size = smaller;
    low = first / size;
    high = last / size;
  }
  if (f.facts.x > 0.0) f.level = min(f.level, level);
  f.bounds = vec4(low + 0.5 / size, high - 0.5 / size);
  return true;
}
#endif

vec4 samplePageLayer(sampler2DArray page, vec4 facts, vec2 uv, float layer) {
  vec4 texel = texture(page, vec3(uv, layer));
  #ifdef UV_CELLS
    TexelFootprint f = texelFootprint(uv, dFdx(uv), dFdy(uv), vec2(textureSize(page, 0)), facts);
    if (keepInCell(f)) texel = textureLod(page, vec3(clamp(uv, f.bounds.xy, f.bounds.zw), layer), f.level);
  #endif
  return texel;
}

vec4 texelInSrgb(vec4 texel, bool isPremultiplied) {
  float weight = isPremultiplied ? max(texel.a, 1e-6) : 1.0;
  return vec4(toOpenSrgb(texel.rgb / weight) * weight, texel.a);
}`;
