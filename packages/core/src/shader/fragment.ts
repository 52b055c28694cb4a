import { OWN } from '../material/own-names.ts';
import { FLAG_PREMULTIPLIED } from '../scene/record.ts';
import type { ShaderParts } from './surface.ts';

export const DEFAULT_SPECULAR = 0.2;
export const DEFAULT_SHININESS = 40;

const eachPage = (count: number, line: (slot: number) => string): string =>
  Array.from({ length: count }, (_, i) => line(i + 1)).join('\n');

/**
 * A whole triangle takes the same branch, so implicit derivatives hold inside it. Explicit ones sample at half the speed
 * or less, and some drivers choose another mipmap level with them.
 */
const sampleFrom = (slot: number): string => `
    if (pageSlot == ${slot}) {
      texel = texture(page${slot}, at);
      size = vec2(textureSize(page${slot}, 0));
    }`;

export const fragmentShader = ({ hook, material, pass, pageCount }: ShaderParts): string => `
${eachPage(pageCount, (slot) => `uniform sampler2DArray page${slot};`)}

// The record's flags; its opacity and first parameter; and which bound page has its texture.
int lookFlags;
vec2 lookOpacities;
int pageSlot;
vec3 vPosition;

struct Surface {
  vec3 color;
  float alpha;
  vec3 normal;
  vec3 emissive;
  float specular;
  float shininess;
  float fogAmount;
  vec3 position;
  vec3 localPosition;
  vec3 origin;
  vec3 toCamera;
  vec2 uv;
  bool isBack;
  float opacity;
  float mipLevel;
  vec3 shade;
  float shadedLight;
  vec3 highlight;
  vec4 fog;
};

// Gives straight alpha. The tiny alpha left in a clear texel carries a premultiplied glow through to the blend.
vec4 sampleTexture(vec2 uv, out float mipLevel) {
  vec4 texel = vec4(1);
  mipLevel = 0.0;
  #if PAGES > 0
    vec3 at = vec3(uv, vLook.z >> 24);
    vec2 dx = dFdx(uv), dy = dFdy(uv), size = vec2(0);
    ${eachPage(pageCount, sampleFrom)}
    mipLevel = log2(max(max(length(dx * size), length(dy * size)), 1e-9));
    if ((lookFlags & ${FLAG_PREMULTIPLIED}) != 0) {
      texel.a = max(texel.a, 1e-6);
      texel.rgb /= texel.a;
    }
  #endif
  return texel;
}

vec4 sampleTexture(vec2 uv) {
  float mipLevel;
  return sampleTexture(uv, mipLevel);
}
${hook('fragmentHead')}
${pass.head ?? 'out vec4 fragColor;'}
${material.fragment}

void main() {
  lookFlags = int(vLook.x >> 24);
  lookOpacities = unpackUnorm2x16(vLook.y);
  pageSlot = int(vLook.z >> 1 & 15u);
  Surface s;
  vec4 base = sampleTexture(vUv, s.mipLevel);
  #ifdef VARYING_COLOR
    // At a multisampled edge, colours are extrapolated past their range.
    vec4 tint = clamp(vColor, 0.0, 1.0);
    #ifdef LINEAR_OUTPUT
      tint.rgb = toSrgb(tint.rgb);
    #endif
    base *= tint;
  #else
    base.rgb *= unpackBytes(vLook.x).rgb;
  #endif
  s.color = base.rgb;
  s.alpha = base.a;
  s.uv = vUv;
  s.position = vPosition = vFromEye + eye;
  s.localPosition = vLocalPosition;
  s.origin = vOrigin;
  s.toCamera = isOrthographic ? cameraAxes[2] : normalize((cameraPosition - eye) - vFromEye);
  s.isBack = gl_FrontFacing == bool(vLook.z & 1u);
  s.normal = s.isBack ? -vNormal : vNormal;
  #ifdef FLAT_SHADED
    vec3 facet = cross(normalize(dFdx(vFromEye)), normalize(dFdy(vFromEye)));
    if (vNormal == vec3(0)) s.normal = dot(facet, s.toCamera) < 0.0 ? -facet : facet;
  #endif
  s.normal = normalize(s.normal);
  s.emissive = s.highlight = vec3(0);
  s.specular = ${DEFAULT_SPECULAR};
  s.shininess = ${DEFAULT_SHININESS}.0;
  s.shade = vec3(1);
  s.shadedLight = -1.0;
  s.fog = vec4(0);
  s.opacity = s.fogAmount = 1.0;
  ${hook('surface')}
  ${material.fragment && `${OWN}surface(s);`}
  ${pass.early ?? ''}
  ${hook('coverage')}

  #ifdef SHADED
    vec3 brightest = max(s.color, 1.0);
    ${hook('shadow')}
    ${hook('light')}
    s.color = min(s.color + s.highlight + s.emissive, brightest);
    ${hook('atmosphere')}
    s.color = mix(s.color, s.fog.rgb, s.fog.a);
    #ifdef LINEAR_OUTPUT
      s.color = toLinear(s.color);
    #endif
    vec4 color = vec4(s.color, 1);
    ${hook('output')}
  #endif
  ${pass.main ?? 'fragColor = color;'}
}`;
