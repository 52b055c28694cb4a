import { OWN } from '../gpu/compile-error.ts';
import type { MeshPass } from './mesh-pass.ts';
import { meshTexture } from './mesh-texture.ts';
import type { ShaderParts } from './parts.ts';

export const DEFAULT_SPECULAR = 0.2;
export const DEFAULT_SHININESS = 40;

/** A little under the most that a 16-bit float holds. */
const BRIGHTEST = '6e4';

/** Whether a pass writes one plain colour, which the uniform `boundAlpha` can then replace with a bound of its range. */
export const writesColor = ({ head, unshaded }: MeshPass): boolean =>
  !unshaded && (head?.includes('out vec4 fragColor') ?? true);

export const fragmentShader = ({ hook, constants, material, pass, pageCount }: ShaderParts): string => `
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
  float metalness, roughness, ior, transmission;
  vec3 passed;
};

${meshTexture(pageCount)}
${hook('fragmentHead')}
${pass.head ?? 'out vec4 fragColor;'}
#ifdef HDR
  uniform float boundAlpha;
#endif
${material.fragment}

void main() {
  lookFlags = int(vLook.x >> 24);
  lookOpacities = unpackUnorm2x16(vLook.y);
  pageSlot = int(vLook.z >> 1 & 15u);
  ${constants.fragment}
  Surface s;
  vec4 base = sampleTexture(vUv, s.mipLevel, meshSample);
  #ifdef VARYING_COLOR
    // At a multisampled edge, colours are extrapolated past their range.
    vec4 vertexTint = clamp(vColor, 0.0, 1.0);
    base.a *= vertexTint.a;
  #else
    vec4 vertexTint = unpackBytes(vLook.x);
  #endif
  #if defined(LINEAR_OUTPUT) && PAGES > 0
    #ifndef VARYING_COLOR
      vertexTint.rgb = toLinear(vertexTint.rgb);
    #endif
    base.rgb = toOpenSrgb(linearTexel * vertexTint.rgb);
  #elif defined(LINEAR_OUTPUT) && defined(VARYING_COLOR)
    base.rgb = toSrgb(vertexTint.rgb);
  #else
    base.rgb *= vertexTint.rgb;
  #endif
  s.color = base.rgb;
  s.alpha = base.a;
  s.uv = vUv;
  s.position = vPosition = vFromEye + eyeOrigin;
  s.localPosition = vLocalPosition;
  s.origin = vOrigin;
  s.toCamera = isOrthographic ? cameraAxes[2] : normalize((cameraPosition - eyeOrigin) - vFromEye);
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
  s.metalness = s.transmission = 0.0;
  s.roughness = -1.0;
  s.ior = 1.5;
  s.passed = vec3(-1);
  s.opacity = s.fogAmount = 1.0;
  ${hook('surface')}
  ${material.fragment && `${OWN}surface(s);`}
  ${pass.early ?? ''}
  ${hook('coverage')}

  #ifdef SHADED
    vec3 brightest = max(s.color, s.passed.r < 0.0 ? PICTURE_MAX : ${BRIGHTEST});
    ${hook('shadow')}
    ${hook('light')}
    s.color = s.color + s.highlight + s.emissive;
    #ifdef HDR
      // The minimum would turn a NaN into the brightest light there is.
      s.color = mix(s.color, vec3(0), greaterThan(floatBitsToUint(s.color), uvec3(0x7f800000)));
    #endif
    s.color = min(s.color, brightest);
    ${hook('atmosphere')}
    s.color = mix(s.color, s.fog.rgb, s.fog.a);
    #ifdef LINEAR_OUTPUT
      s.color = toLinear(s.color);
    #endif
    vec4 color = vec4(s.color, 1);
    ${hook('output')}
    #ifdef HDR
      color = boundedColor(color);
    #endif
  #endif
  ${pass.main ?? 'fragColor = color;'}
  #ifdef HDR
    ${writesColor(pass) ? 'if (boundAlpha >= 0.0) fragColor = vec4(0, 0, 0, boundAlpha);' : ''}
  #endif
}`;
