/**
 * The light that a film over a base reflects, after Belcour and Barla (2017). The sum of its inner bounces is a series
 * of cosines in the wavelength. `fringes` is one of them as the eye sees it, whose sensitivities are taken as Gaussians.
 *
 * `filmHeadOn` gives the F(0°) for which Schlick's curve meets that light at this angle, so that the rest of the shading
 * need not know of films.
 */
export const THIN_FILM = `
  vec3 fringes(float nanometres) {
    const vec4 WEIGHTS = vec4(0.8466, 1.0002, 1.0011, 0.1539), PEAKS = vec4(1.681e-3, 1.7953e-3, 2.2084e-3, 2.2399e-3);
    const vec4 WIDTHS = vec4(4.3278e-9, 9.3046e-9, 6.6121e-9, 4.5282e-9);
    const mat3 XYZ_TO_RGB = mat3(3.2405, -0.9693, 0.0556, -1.5371, 1.876, -0.204, -0.4985, 0.0416, 1.0572);
    float phase = 6.283185 * nanometres;
    vec4 seen = WEIGHTS * cos(PEAKS * phase) * exp(-WIDTHS * phase * phase);
    return XYZ_TO_RGB * vec3(seen.x + seen.w, seen.yz) / (XYZ_TO_RGB * vec3(1));
  }
  vec3 filmHeadOn(vec3 headOn, float seen, float ior, float thickness) {
    ior = mix(1.0, max(ior, 1.0), smoothstep(0.0, 1.0, thickness));
    float inside = sqrt(max(1.0 - (1.0 - seen * seen) / (ior * ior), 0.0)), edge = min(grazing(seen), 0.99);
    vec3 root = sqrt(min(headOn, 0.9999)), baseIor = (1.0 + root) / (1.0 - root), ratio = (baseIor - ior) / (baseIor + ior);
    float top = mix(headOnOf(ior), 1.0, edge);
    vec3 bottom = mix(ratio * ratio, vec3(1), grazing(inside)), bounce = clamp(top * bottom, 1e-8, 0.9999);
    vec3 through = (1.0 - top) * (1.0 - top) * bottom / (1.0 - bounce);
    // A reflection off a denser medium turns the wave over.
    vec3 damping = sqrt(bounce) * -sign(ratio);
    float path = 2.0 * ior * thickness * inside;
    vec3 waves = damping * (fringes(path) + damping * fringes(2.0 * path));
    vec3 reflected = top + through + 2.0 * (through - (1.0 - top)) * waves;
    return clamp((reflected - edge) / (1.0 - edge), 0.0, 1.0);
  }`;
