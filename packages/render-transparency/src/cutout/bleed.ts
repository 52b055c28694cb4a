/**
 * Gives a clear texel the colour of the visible ones around it, in its own level and faintly the next, so that filtering
 * never mixes in a colour that was hidden. The cells of an atlas tend to meet on round numbers, so a neighbour counts
 * the less, the rounder the border that it lies across.
 */
export const BLEED = `
uniform sampler2D averages, smaller;

vec4 around(sampler2D image, vec2 uv) {
  vec2 size = vec2(textureSize(image, 0));
  ivec2 own = ivec2(uv * size);
  vec4 sum = vec4(0);
  for (ivec2 other = own - 1; other.y <= own.y + 1; other += other.x > own.x ? ivec2(-2, 1) : ivec2(1, 0)) {
    ivec2 apart = abs(own ^ other);
    vec4 texel = textureLod(image, (vec2(other) + 0.5) / size, 0.0);
    if (texel.a > 0.002) sum += vec4(texel.rgb, 1) * texel.a * pow(float(apart.x | apart.y | 3), -6.0);
  }
  return sum;
}

void main() {
  if (texelFetch(averages, ivec2(gl_FragCoord.xy), 0).a > 0.0) discard;
  vec2 uv = gl_FragCoord.xy / vec2(textureSize(averages, 0));
  vec4 sum = around(averages, uv) + around(smaller, uv) / 1024.0;
  if (sum.a == 0.0) discard;
  color = vec4(sum.rgb / sum.a, 0);
}`;
