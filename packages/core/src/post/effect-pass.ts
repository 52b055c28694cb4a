import type { ScreenPass } from '../draw/programs.ts';
import { OWN } from '../gpu/compile-error.ts';
import type { Recipe } from '../shader/recipe.ts';
import { SAMPLING } from '../shader/sampling.ts';
import { POST_HEAD } from './post-shader.ts';

/** From the picture's texels to the colours that an effect works in, and back. */
const IN_LIGHT = `
  vec4 fromPicture(vec4 texel) { return lightOf(texel); }
  vec4 toPicture(vec4 color) { return texelOf(color); }`;

const AS_SHOWN = `
  #ifdef LINEAR_OUTPUT
    vec4 fromPicture(vec4 texel) { return encoded(min(texel, 1.0)); }
    vec4 toPicture(vec4 color) { return decoded(min(color, 1.0)); }
  #else
    vec4 fromPicture(vec4 texel) { return min(texel, 1.0); }
    vec4 toPicture(vec4 color) { return min(color, 1.0); }
  #endif`;

/** As in a texture, uv starts at the top left. Filtering would spread an infinity, so near one the nearest texel serves. */
const READERS = `
  uniform sampler2D postDepth;
  uniform vec2 resolution;
  vec2 placeOf(vec2 uv) { return postRect.xy + clamp(vec2(uv.x, 1.0 - uv.y) * resolution, vec2(0.5), resolution - 0.5); }
  vec4 colorAt(vec2 uv) {
    vec4 texel = textureLod(postSource, placeOf(uv) / vec2(textureSize(postSource, 0)), 0.0);
    return fromPicture(texel == boundedColor(texel) ? texel : texelAt(ivec2(placeOf(uv))));
  }
  float depthAt(vec2 uv) {
    float depth = viewDepthOf(texelFetch(postDepth, ivec2(placeOf(uv)), 0).r);
    // Without a far plane, the sky's depth comes from a division by zero.
    return isOrthographic ? depth : min(abs(depth), 1e30);
  }`;

/** The game's code has a source number of its own, so that a compiler's errors count its lines. */
export const effectPass = ({ name, fragment, declarations }: Recipe, isAfter: boolean): ScreenPass => ({
  name,
  fragment: `${POST_HEAD} ${SAMPLING} ${isAfter ? AS_SHOWN : IN_LIGHT}
    ${READERS}
    ${declarations.fragment}
    #line 1 2
    ${fragment}
    #line 1 9
    void main() {
      vec2 uv = (gl_FragCoord.xy - postRect.xy) / resolution;
      postColor = toPicture(boundedColor(${OWN}effect(vec2(uv.x, 1.0 - uv.y))));
    }`,
  credit: {
    name,
    quotable: { 2: { name: 'fragment', code: fragment }, 9: { name: 'the call of vec4 effect(vec2 uv)', code: '' } },
  },
});
