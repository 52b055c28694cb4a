/** How many inner views a camera can have. A box takes one for each face that shows. */
export const MAX_WINDOWS = 6;
export const WINDOW_VECTORS = 6;
/** How many solids a camera can look into. */
export const MAX_SOLIDS = 3;
export const BODY_VECTORS = (1 + MAX_SOLIDS) * 4;

export const WindowKind = {
  /** It shows what is inside, which the camera's own view has too. */
  onSheet: 0,
  /** The camera's own view goes without what it shows. */
  onSolid: 1,
  /** From inside, the first window shows the world outside, and a second may show a mirror image. */
  outward: 2,
  mirror: 3,
  /** Like `onSolid`, on a box that is body 1; the next kinds are on the next bodies. */
  onBox: 4,
} as const;

/**
 * A guide's lower half has a depth in its alpha, and the hue of filters, divided by `HUE_RANGE` since a hue's mean is 1.
 * Its upper half has how far glass shifts the background, as a share of `SHIFT_RANGE` times its distance, plus ½.
 */
export const HUE_RANGE = 4;
export const SHIFT_RANGE = 0.25;

/** Whether a view's windows have an entity as a box, whose far walls then need not be drawn to be found. */
export function isWindowBox(windows: Float32Array | undefined, entity: number): boolean {
  for (let at = 20; windows && at < windows.length; at += WINDOW_VECTORS * 4) {
    if (windows[at] === entity) return windows[at + 3] >= WindowKind.onBox;
  }
  return false;
}

/**
 * GLSL that looks into an inner view. A window is, in vec4s:
 *
 *     0–2   from a place to x, y and w in the picture of all inner views
 *     3     the plane from which its depths count
 *     4     its rectangle in that picture
 *     5     its entity | how much of the bending applies | the depth that a guide holds as ½ | its kind
 *
 * The guide has a depth for each place in the picture, smooth and without holes. So the ray is followed to that depth,
 * and again to the depth that it finds there, and neighbouring rays never part: nothing is torn or seen twice.
 */
export const WINDOWS = `
  uniform vec4 windows[${MAX_WINDOWS * WINDOW_VECTORS}];
  #ifndef MEDIA
    uniform vec4 bodies[${BODY_VECTORS}];
  #endif
  uniform int windowCount;
  uniform sampler2D innerPicture, innerGuide;
  vec4 windowPart(int window, int part) { return windows[window * ${WINDOW_VECTORS} + part]; }
  // Of this mesh's windows, the one whose plane the fragment lies in; or −1.
  int ownWindow() {
    int found = -1;
    float least = 1e30;
    for (int i = 0; i < windowCount; i++) {
      float off = abs(dot(windowPart(i, 3), vec4(vFromEye, 1)));
      if (int(windowPart(i, 5).x) == vEntity && off < least) { found = i; least = off; }
    }
    return found;
  }
  vec4 guideAt(vec2 place, float part) {
    float edge = 1.0 / float(textureSize(innerGuide, 0).y);
    return textureLod(innerGuide, vec2(place.x, (clamp(place.y, edge, 1.0 - edge) + part) * 0.5), 0.0);
  }
  vec2 placeInWindow(int window, vec3 ray) {
    vec4 plane = windowPart(window, 3), rect = windowPart(window, 4), start = vec4(vFromEye, 1);
    mat3x4 rows = mat3x4(windowPart(window, 0), windowPart(window, 1), windowPart(window, 2));
    vec3 from = start * rows, way = vec4(ray, 0) * rows / max(-dot(ray, plane.xyz), 0.1);
    float share = 0.0;
    vec2 place;
    for (int i = 0; i < 4; i++) {
      if (i > 0) share = mix(share, guideAt(place, 0.0).a, i > 2 ? 0.6 : 1.0);
      vec3 at = from + way * max(windowPart(window, 5).z * share / max(1.0 - share, 1e-3) + dot(plane, start), 0.0);
      place = clamp(at.xy / max(at.z, 1e-6), rect.xy, rect.zw);
    }
    return place;
  }
  vec4 innerLight(vec2 place, float level) {
    vec4 texel = textureLod(innerPicture, place, level);
    #ifdef GLASS_BLURS
      vec2 aside = vec2(0.8, 0.4) * exp2(level) / vec2(textureSize(innerPicture, 0));
      for (int i = 0; i < 4 && level > 0.0; i++, aside = vec2(-aside.y, aside.x))
        texel = mix(texel, textureLod(innerPicture, place + aside * min(level, 1.0), level), 1.0 / float(i + 2));
    #endif
    #ifdef HDR
      texel = boundedTexel(texel);
    #endif
    return texel;
  }
  // What lies between the eye and the glass lets this much through. An inner view knows nothing of that.
  vec3 passedBeforeGlass() {
    vec3 passed = vec3(1);
    #ifdef MEDIA
      passed *= mediumPassed;
    #endif
    #ifdef AIR
      passed *= airPassed;
    #endif
    return passed;
  }`;
