import type { ImageFormat } from '../gpu/images.ts';
import type { ScreenPass } from './programs.ts';

export const pictureFormat = (isLinear: boolean, isHdr: boolean): ImageFormat =>
  isHdr ? 'rgba16f' : isLinear ? 'srgba8' : 'rgba8';

/**
 * A texture's first row is its top, while a framebuffer's is its bottom. `scale` is how many of the picture's pixels
 * lie along one of the destination's.
 *
 * The page expects sRGB times alpha. Light beyond the alpha, as from an additive glow, is encoded as it is.
 */
export const PRESENT: ScreenPass = {
  name: 'present',
  fragment: `
    uniform sampler2D source;
    uniform bool flips;
    uniform vec2 scale;
    uniform float height;
    out vec4 color;
    void main() {
      vec2 at = vec2(gl_FragCoord.x, flips ? height - gl_FragCoord.y : gl_FragCoord.y) * scale;
      color = scale != vec2(1) ? textureLod(source, at / vec2(textureSize(source, 0)), 0.0) : texelFetch(source, ivec2(at), 0);
      #ifdef HDR
        color = boundedTexel(color);
      #endif
      #ifdef LINEAR_OUTPUT
        float cover = clamp(max(max(color.a, color.r), max(color.g, color.b)), 1e-6, 1.0);
        float weight = cover > color.a ? mix(toSrgb(vec3(cover)).r, cover, color.a / cover) : cover;
        color.rgb = toOpenSrgb(color.rgb / cover) * weight;
      #endif
    }`,
};
