/** Alphas that differ by less belong to a gradient, which averaging does not harm. */
export const GENTLE = 0.07;

/**
 * Gives each block of 4×4 texels the same spread of alphas as the 64 under it in the larger level: its texels are
 * ranked, and dealt those values in that order. Every cutoff then keeps the same share of every part of the texture,
 * where scaling the alphas would serve one cutoff and one density. No texel strays far from the four under it.
 *
 * That would fray the outline of a large shape, which has no need of it: there a texel takes the nearest of its four.
 *
 * A faint premultiplied average has little colour left, so the texels under it lend theirs.
 *
 * `dither` spreads values evenly from 0 to 1, by the additive sequence of the plastic number. It breaks ties, since a
 * fine regular pattern averages to one value everywhere, and rounds each block's share its own way.
 */
export const matchAlphas = (isPremultiplied: boolean): string => `
uniform sampler2D larger, averages, smaller;
uniform int level;
ivec2 size, largerSize;

float dither(ivec2 at) {
  return fract(dot(vec2(at), vec2(0.7548776662, 0.569840291)) + float(level) * 0.381966);
}

mat4 texelsUnder(ivec2 at) {
  ivec2 a = ivec2(vec2(at) * vec2(largerSize) / vec2(size) + 1e-3), b = min(a + 1, largerSize - 1);
  return mat4(
    texelFetch(larger, a, 0), texelFetch(larger, ivec2(b.x, a.y), 0),
    texelFetch(larger, ivec2(a.x, b.y), 0), texelFetch(larger, b, 0));
}

float rankingOf(ivec2 at, vec4 under) {
  return dot(under, vec4(1)) + texelFetch(averages, at, 0).a + dither(at) / 256.0;
}

bool isOnOutline(vec2 uv) {
  vec2 grid = vec2(textureSize(smaller, 0)), range = vec2(1, 0);
  for (float y = -0.5; y < 2.0; y++) {
    for (float x = -0.5; x < 2.0; x++) {
      float alpha = textureLod(smaller, (floor(uv * grid) + vec2(x, y)) / grid, 0.0).a;
      range = vec2(min(range.x, alpha), max(range.y, alpha));
    }
  }
  return range.y - range.x > 0.998;
}

float dealtAlpha(ivec2 at, vec4 under) {
  ivec2 corner = at & ~3, block = min(size - corner, 4), other = corner;
  int count = block.x * block.y;
  vec4 alphas[16];
  float ranking = rankingOf(at, under), rank = dither(corner / 4) * 0.998 + 0.001;
  for (int i = 0; i < count; i++) {
    alphas[i] = transpose(texelsUnder(other))[3];
    if (other != at && rankingOf(other, alphas[i]) < ranking) rank++;
    if (++other.x == corner.x + block.x) other = ivec2(corner.x, other.y + 1);
  }
  float alpha = 0.0;
  for (float stride = 128.0; stride >= 1.0; stride /= 2.0) {
    float below = 0.0;
    for (int i = 0; i < count; i++) below += dot(step(alphas[i] * 255.0, vec4(alpha + stride - 0.5)), vec4(0.25));
    if (below < rank) alpha += stride;
  }
  return alpha / 255.0;
}

float matchedAlpha(ivec2 at, vec4 under, float average) {
  float low = min(min(under.x, under.y), min(under.z, under.w)), high = max(max(under.x, under.y), max(under.z, under.w));
  float range = high - low;
  if (range < ${GENTLE}) return clamp(average, low, high);
  if (!isOnOutline(gl_FragCoord.xy / vec2(size))) return clamp(dealtAlpha(at, under), low - range, high + range);
  float nearest = under.x;
  for (int i = 1; i < 4; i++) if (abs(under[i] - average) < abs(nearest - average) - 0.01) nearest = under[i];
  return nearest;
}

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy);
  color = texelFetch(averages, at, 0);
  if (fract(color.a) == 0.0) discard;
  size = textureSize(averages, 0);
  largerSize = textureSize(larger, 0);
  mat4 under = texelsUnder(at);
  vec4 sum = color + under * vec4(1);
  color.a = matchedAlpha(at, transpose(under)[3], color.a);
  ${isPremultiplied ? 'color.rgb = sum.rgb / sum.a * color.a;' : ''}
}`;
