import { type Feature, type ScreenPass, blendState } from '@pellucid/core/plugin';
import { OUTPUT, Output } from '../flags.ts';
import { BODY_VECTORS } from '../transmission/window-shader.ts';

/**
 * Body 0 is the one that the view looks through, if `absorption` is not zero; the first `cutOutCount` others are cut out of it. Each is three
 * rows into its own space, then its profile and how far down it reaches. Any a from 1 on makes a box, so a sheet's is
 * its entity + 1, by which it knows not to cut out its own waves.
 *
 * `bodySpan` gives the distances at which a ray enters and leaves body 0. A ray that is steeper than a cone's side meets
 * the surface of the quadratic from inside, and of the two parts that this leaves, the cube holds only one.
 */
export const BODIES = `
  #define MEDIA
  uniform vec4 bodies[${BODY_VECTORS}];
  uniform vec3 bodyAbsorption;
  // A ray that enters the body at a greater view depth goes through its surface, which absorbs for it.
  uniform float lastEntry;
  // What the view shows of a ray: all, with 0; only the part in body 0, with 1; or with −1 what lies past that.
  uniform int bodyPart;
  vec3 inBodySpace(int body, vec4 v) { return v * mat3x4(bodies[body * 4], bodies[body * 4 + 1], bodies[body * 4 + 2]); }
  bool isInBody(int body, vec3 place) {
    vec3 p = inBodySpace(body, vec4(place, 1));
    vec4 shape = bodies[body * 4 + 3];
    return max(max(abs(p.x), abs(p.z)), p.y) <= 0.5 && p.y >= -shape.w && dot(p.xz, p.xz) <= shape.x + (shape.y + shape.z * p.y) * p.y;
  }
  vec2 bodySpan(vec3 from, vec3 ray) {
    vec3 o = inBodySpace(0, vec4(from, 1)), d = inBodySpace(0, vec4(ray, 0));
    vec4 shape = bodies[3];
    vec3 pace = 1.0 / mix(d, vec3(1e-12), lessThan(abs(d), vec3(1e-12)));
    vec3 low = (vec3(-0.5, -shape.w, -0.5) - o) * pace, high = (0.5 - o) * pace, first = min(low, high), last = max(low, high);
    vec2 span = vec2(max(max(first.x, first.y), max(first.z, 0.0)), min(min(last.x, last.y), last.z));
    if (shape.x < 1.0) {
      float a = dot(d.xz, d.xz) - shape.z * d.y * d.y, b = dot(o.xz, d.xz) - (0.5 * shape.y + shape.z * o.y) * d.y;
      float c = dot(o.xz, o.xz) - shape.x - (shape.y + shape.z * o.y) * o.y;
      if (abs(a) < 1e-12) a = 1e-12;
      vec2 roots = (vec2(-1, 1) * sqrt(max(b * b - a * c, 0.0)) - b) / a;
      if (a > 0.0) span = vec2(max(span.x, roots.x), min(span.y, roots.y));
      else if (roots.y > span.x) span.y = min(span.y, roots.y);
      else span.x = max(span.x, roots.x);
    }
    return span.x * dot(ray, eyePlane.xyz) > lastEntry ? vec2(0) : vec2(span.x, max(span.x, span.y));
  }
  // In the picture's terms.
  vec3 passedByBody(float length) {
    vec3 passed = exp(-bodyAbsorption * length);
    #ifndef LINEAR_OUTPUT
      passed = toSrgb(passed);
    #endif
    return passed;
  }`;

/** For a view without any. */
export const NO_BODIES = {
  bodies: new Float32Array(BODY_VECTORS * 4),
  bodyAbsorption: [0, 0, 0],
  lastEntry: 0,
  bodyPart: 0,
};

/** Each surface takes away what the medium absorbs in front of it. So it does not matter in which order they are drawn. */
export const MEDIA: Feature = {
  name: 'media',
  after: ['blended', 'Glass', 'Fade'],
  reads: ['position', 'depth', 'entity'],
  fragmentHead: `${BODIES}
    uniform int cutOutCount;
    vec3 mediumPassed = vec3(1);
    // A sheet needs the opaque things under it for a background. Others may be sorted after it, and would show twice.
    bool isCutOut(int body, bool isOpaque) {
      if (bodies[body * 4 + 3].w < 1.0) return isInBody(body, vFromEye);
      vec3 p = inBodySpace(body, vec4(vFromEye, 1)), back = inBodySpace(body, vec4(isOrthographic ? eyePlane.xyz : vFromEye, 0));
      vec2 crossing = abs(p.xz + back.xz * (0.5 - p.y) / back.y);
      return !isOpaque && int(bodies[body * 4 + 3].x) != vEntity + 1 && p.y < 0.5 && max(crossing.x, crossing.y) < 0.5;
    }`,
  coverage: `
    bool isLeftOut = bodyPart > 0 && !isInBody(0, vFromEye);
    bool isOpaque = ${OUTPUT} == ${Output.opaque} && s.opacity == 1.0;
    #ifdef TRANSMISSION
      isOpaque = isOpaque && !isGlass;
    #endif
    for (int body = 1; body <= cutOutCount; body++) isLeftOut = isLeftOut || isCutOut(body, isOpaque);
    if (isLeftOut) discard;`,
  output: `
    if (bodyAbsorption != vec3(0)) {
      float away = isOrthographic ? vDepth : length(vFromEye);
      vec2 span = min(bodySpan(vFromEye + s.toCamera * away, -s.toCamera), away);
      mediumPassed = passedByBody(span.y - span.x);
      if (${OUTPUT} != ${Output.multiply}) color.rgb *= mediumPassed;
    }`,
};

/** Under a sheet of water there is no wall to hide the background, so it is dimmed as a surface far away would be. */
export const ABSORB_BACKGROUND: ScreenPass = {
  name: 'absorb background',
  fragment: `${BODIES}
    uniform vec4 viewportRect;
    out vec4 color;
    void main() {
      vec2 at = (gl_FragCoord.xy - viewportRect.xy) / (viewportRect.zw - viewportRect.xy) * 2.0 - 1.0;
      mat4 toPlace = inverse(eyeProjection);
      vec4 near = toPlace * vec4(at, -1, 1), farther = toPlace * vec4(at, 0, 1);
      vec3 from = near.xyz / near.w;
      vec2 span = bodySpan(from, normalize(farther.xyz / farther.w - from));
      color = vec4(passedByBody(span.y - span.x), 1);
      gl_FragDepth = 1.0;
    }`,
  state: { depthTest: 'lequal', blend: blendState(['zero', 'src color'], ['zero', 'one']) },
};
