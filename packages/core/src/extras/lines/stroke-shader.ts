import type { Feature } from '../../shader/feature.ts';
import { CODE_BASE } from './stroke-mesh.ts';

/** How many pixels a strip may reach past its radius: for the smooth edge, for all its samples, and to be 1 pixel wide. */
export const MARGIN = 1.75;

/** In pixels. What lies further off the screen is cut away, so that places on it keep their precision. */
const GUARD = '4096.0';

/** The radius is scaled by this, past any real origin, to tell a stroke from a surface. */
const MARK = 'exp2(80.0)';

/** Ends are snapped to a fine grid, on which interpolation cannot change them and their differences are exact. */
const SHARED = `
  uniform vec2 viewportSize;
  vec2 snapped(vec2 pixel) { return round(pixel * 256.0) / 256.0; }
  bool isStyled(uint look) { return look >> 26 != 0u; }`;

const VERTEX_HEAD = `${SHARED}
  uniform float strokeScale;
  int strokeCode = -1;
  vec3 strokeStart, strokeBefore, strokeAfter;
  vec3 cutBy(vec4 plane, vec3 end, vec3 other) {
    float own = dot(plane, vec4(end, 1)), others = dot(plane, vec4(other, 1));
    return own < 0.0 ? mix(other, end, others / (others - own)) : end;
  }`;

/** The strip is spread parallel to the screen, and wound so that its front shows whatever is mirrored. */
const SPREAD = `
  if (strokeCode >= 0) {
    bool isPoint = strokeCode >> 27 > 0, isGone = false;
    int station = strokeCode >> 25 & 3, knot = (strokeCode & 0xffffff) * 2, own = 1 + station / 2;
    vec3 ends[4];
    for (int i = 0; i < 4; i++) ends[i] = basis * fetch(pool, isPoint ? knot : knot + i * 2).xyz + (vertex.origin - eyeOrigin);
    vec3 from = ends[1], to = ends[2];

    mat4 rows = transpose(eyeProjection);
    vec2 guard = 1.0 + 2.0 * ${GUARD} / viewportSize;
    for (int i = 0; i < 5; i++) {
      vec4 plane = i == 0 ? rows[3] + rows[2] : rows[3] * guard[i & 1] + rows[i & 1] * (i < 3 ? 1.0 : -1.0);
      bool losesStart = dot(plane, vec4(ends[1], 1)) < 0.0, losesEnd = dot(plane, vec4(ends[2], 1)) < 0.0;
      isGone = isGone || (losesStart && losesEnd);
      if (losesStart) ends[0] = ends[1] = cutBy(plane, ends[1], ends[2]);
      else ends[0] = cutBy(plane, ends[0], ends[1]);
      if (losesEnd) ends[3] = ends[2] = cutBy(plane, ends[2], ends[1]);
      else ends[3] = cutBy(plane, ends[3], ends[2]);
    }
    if (!isPoint && ends[own] != (own == 1 ? from : to)) {
      float share = distance(ends[own], from) / distance(to, from);
      uvec4 first = fetchRaw(pool, knot + 3), last = fetchRaw(pool, knot + 5);
      vertex.uv.x += (share - float(own - 1)) * (uintBitsToFloat(last.x) - uintBitsToFloat(first.x));
      vertex.color = vec4(unpackBytes(look.x).rgb, 1) * mix(unpackBytes(first.w), unpackBytes(last.w), share);
    }

    vec2 pixels[4];
    for (int i = 0; i < 4; i++) {
      vec4 clip = eyeProjection * vec4(ends[i], 1);
      pixels[i] = snapped(clip.xy / clip.w * viewportSize * 0.5);
    }
    mat3 toScreen = transpose(mat3(rows[0].xyz, rows[1].xyz, rows[rows[3].xyz == vec3(0) ? 2 : 3].xyz));
    mat3 toWorld = inverse(toScreen);
    float w = dot(rows[3], vec4(ends[own], 1)), radius = fetch(pool, knot).w;
    radius *= radius > 0.0 ? strokeScale : 0.5 * viewportSize.y / length(toWorld[1]);
    float reach = max(radius > 0.0 ? radius : -radius / w, 0.5);
    reach = isStyled(look.x) ? reach + ${MARGIN - 0.5} : max(reach, isPoint ? 0.71 : 0.0);

    vec2 span = pixels[2] - pixels[1], along = span == vec2(0) ? vec2(1, 0) : normalize(span);
    bool isRight = (strokeCode >> 24 & 1) == 1 != ((determinant(basis) < 0.0) != (determinant(toScreen) > 0.0));
    vec2 corner = along * (station == 0 ? -1.0 : station == 3 ? 1.0 : 0.0) + vec2(-along.y, along.x) * (isRight ? -1.0 : 1.0);
    fromEye = isGone || abs(radius) < 1e-5 ? vec3(0) : ends[own] + toWorld * vec3(corner * reach * 2.0 * w / viewportSize, 0);
    strokeStart = vec3(pixels[1], radius * ${MARK});
    strokeBefore = vec3(pixels[0] - pixels[1], span.x);
    strokeAfter = vec3(pixels[3] - pixels[2], span.y);
  }`;

const FRAGMENT_HEAD = `${SHARED}
  bool isOffStroke = false;
  float squaredDistance(vec2 offset, vec2 span) {
    vec2 rest = offset - span * clamp(dot(offset, span) / max(dot(span, span), 1e-12), 0.0, 1.0);
    return dot(rest, rest);
  }`;

/**
 * A pixel at a joint belongs to the nearer segment, and in a tie to the later. Both work that out from the very same
 * numbers, so it is blended once. An opaque stroke needs none of this, and leaves its sides to MSAA.
 */
const COVER = `
  if (abs(vOrigin.z) > 1e18) {
    vec4 clip = eyeProjection * vec4(vFromEye, 1);
    vec2 pixel = floor((clip.xy / clip.w * 0.5 + 0.5) * viewportSize) + 0.5 - 0.5 * viewportSize - vOrigin.xy;
    vec2 before = snapped(vLocalPosition.xy), span = snapped(vec2(vLocalPosition.z, vNormal.z)), after = snapped(vNormal.xy);
    float radius = vOrigin.z / ${MARK};
    if (radius < 0.0) radius /= -clip.w;
    float own = squaredDistance(pixel, span);
    if (isStyled(vLook.x)) {
      float earlier = before == vec2(0) ? 1e30 : squaredDistance(pixel - before, -before);
      float later = after == vec2(0) ? 1e30 : squaredDistance(pixel - span, after);
      float cover = clamp(max(radius, 0.5) + 0.5 - sqrt(min(own, min(earlier, later))), 0.0, 1.0);
      float thinness = min(radius * 2.0, 1.0);
      s.alpha *= cover * thinness * (span == vec2(0) ? thinness : 1.0);
      isOffStroke = cover == 0.0 || earlier < own || later <= own || (span == vec2(0) && before != vec2(0));
    } else {
      float along = dot(pixel, span);
      isOffStroke = sqrt(own) > max(radius, 0.71) && (along <= 0.0 || along >= dot(span, span));
    }
    s.normal = s.toCamera;
    s.localPosition = s.origin = s.position;
  }`;

/** A device may have no varying or sampler to spare, so a stroke borrows the three varyings that it has no use for. */
export const STROKES: Feature = {
  uniforms: { strokeScale: 1 },
  vertexHead: VERTEX_HEAD,
  place: `
    ivec3 code = ivec3(round(normal * vec3(32767, -32767, -32767))) - ivec3(${CODE_BASE}, ${CODE_BASE}, 32767);
    if (code.x >= 0 && code.y >= 0 && code.z == 0) {
      strokeCode = code.y << 14 | code.x;
      normal = vec3(0);
    }`,
  project: SPREAD,
  projected:
    'if (strokeCode >= 0) { vOrigin = strokeStart; vLocalPosition = strokeBefore; vertex.normal = strokeAfter; }',
  fragmentHead: FRAGMENT_HEAD,
  surface: COVER,
  coverage: 'if (isOffStroke) discard;',
};
