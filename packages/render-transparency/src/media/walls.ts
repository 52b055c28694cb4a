import { type MeshPass, OPAQUE_STATE } from '@pellucid/core/plugin';
import { WINDOWS, WindowKind } from '../transmission/window-shader.ts';

/**
 * A medium's surface from inside. All that the camera's own view should show is in front of it, so it is drawn as an
 * opaque thing, from inner views. A face that has no mirror image goes on bending gently past the critical angle.
 */
export const WALLS: MeshPass = {
  name: 'walls from inside',
  head: `${WINDOWS} out vec4 fragColor;`,
  main: `
    float ior = mix(1.0, s.ior, windowPart(0, 5).y);
    vec3 normal = dot(s.normal, s.toCamera) < 0.0 ? reflect(s.normal, s.toCamera) : s.normal;
    vec3 aside = (normal * dot(normal, s.toCamera) - s.toCamera) * ior;
    float sine = length(aside), eased = pow(1.0 + pow(sine, 24.0) * min(ior * 4.0 - 4.0, 1.0), -1.0 / 24.0);
    vec3 leaving = aside * eased - normal * sqrt(max(1.0 - sine * sine * eased * eased, 0.0));
    float reflected = reflectanceOf(ior, sqrt(max(1.0 - sine * sine, 0.0)));
    vec4 outside = innerLight(placeInWindow(0, leaving), 0.0);
    outside.rgb *= mix(vec3(1), srgbToPicture(glazing.tint), glazing.cover);

    vec3 back = reflect(-s.toCamera, normal);
    vec2 rest = bodySpan(vFromEye + back * 1e-4, back);
    vec4 mirrored = vec4(outside.rgb * passedByBody(rest.y - rest.x) * 0.5, outside.a);
    if (int(windowPart(1, 5).w) == ${WindowKind.mirror} && abs(dot(windowPart(1, 3).xyz, normalize(vNormal))) > 0.9) {
      vec4 image = innerLight(placeInWindow(1, back), 0.0);
      mirrored = image + mirrored * (1.0 - image.a);
    }
    vec4 beyond = mix(outside, mirrored, reflected);
    fragColor = vec4(beyond.rgb * passedBeforeGlass(), beyond.a);
    #ifdef AIR
      fragColor = vec4(fragColor.rgb + airLight, mix(1.0, beyond.a, airPassed.g));
    #endif`,
  state: OPAQUE_STATE,
};
