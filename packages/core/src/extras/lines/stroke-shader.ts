import type { Feature } from '../../shader/feature.ts';
import { CODE_BASE } from './stroke-mesh.ts';

/** How many pixels a strip may reach past its radius: for the smooth edge, for all its samples, and to be 1 pixel wide. */
export const MARGIN = 1.75;

/** In pixels from the middle of the view. What lies further is cut away, so that a place fits in 20 bits. */
const GUARD = '8191.0';

/** The squared sine of a taper from which its sides are too far apart to be the strip's own edges. */
const STEEP = 0.8;

/**
 * Ends are snapped to a fine grid, on which interpolation cannot change them and their differences are exact. A start
 * and the radii of four knots, 12 bits each, ride in the bits of three floats. The last is far past any real origin,
 * which tells a stroke from a surface.
 *
 *     start x (20) | before (10)      start y (20) | after (10)      own two (24) | the rest of before and after (4)
 */
const SHARED = `
  uniform vec2 viewportSize;
  const uvec3 STROKE_BIAS = uvec3(0x20000000u, 0x20000000u, 0x60000000u);
  vec2 snapped(vec2 pixel) { return round(pixel * 64.0) / 64.0; }
  bool isStyled(uint look) { return look >> 26 != 0u; }`;

const VERTEX_HEAD = `${SHARED}
  #define STROKES
  uniform float strokeScale;
  int strokeCode = -1;
  vec3 strokeStart, strokeBefore, strokeAfter;
  vec3 cutBy(vec4 plane, vec3 end, vec3 other) {
    float own = dot(plane, vec4(end, 1)), others = dot(plane, vec4(other, 1));
    return own < 0.0 ? mix(other, end, others / (others - own)) : end;
  }
  vec3 packStroke(vec2 start, vec4 radii) {
    uvec4 codes = (floatBitsToUint(clamp(radii, 0.0, 16000.0) + 0.25) - 0x3e7fc000u) >> 15;
    uvec2 place = uvec2(clamp(start + 8192.0, 0.0, 16383.0) * 64.0) << 10 | codes.xw >> 2;
    return uintBitsToFloat(uvec3(place, codes.y << 16 | codes.z << 4 | (codes.x & 3u) << 2 | codes.w & 3u) + STROKE_BIAS);
  }`;

/**
 * On the screen a segment is two discs and the tangents between them, and its body runs from tangent point to tangent
 * point. Seen end on, one disc holds the other, and its cap is all that is left of the strip.
 *
 * The strip is spread parallel to the screen, and wound so that its front shows whatever is mirrored.
 */
const SPREAD = `
  if (strokeCode >= 0) {
    bool isPoint = strokeCode >> 27 > 0, isGone = false;
    int station = strokeCode >> 25 & 3, knot = (strokeCode & 0xffffff) * 2, own = 1 + station / 2;
    vec3 ends[4];
    for (int i = 0; i < 4; i++) ends[i] = basis * fetch(pool, isPoint ? knot : knot + i * 2).xyz + (vertex.origin - eyeOrigin);
    vec3 from = ends[1], to = ends[2];

    mat4 rows = transpose(eyeProjection);
    vec2 guard = 2.0 * ${GUARD} / viewportSize;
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

    mat3 toScreen = transpose(mat3(rows[0].xyz, rows[1].xyz, rows[rows[3].xyz == vec3(0) ? 2 : 3].xyz));
    mat3 toWorld = inverse(toScreen);
    float w = dot(rows[3], vec4(ends[own], 1)), radius = fetch(pool, knot).w;
    radius *= radius > 0.0 ? strokeScale : 0.5 * viewportSize.y / length(toWorld[1]);
    vec2 pixels[4];
    vec4 radii;
    for (int i = 0; i < 4; i++) {
      vec4 clip = eyeProjection * vec4(ends[i], 1);
      pixels[i] = snapped(clip.xy / clip.w * viewportSize * 0.5);
      radii[i] = radius > 0.0 ? radius : -radius / clip.w;
    }
    vec2 reaches = isStyled(look.x) ? max(radii.yz, 0.5) + ${MARGIN - 0.5} : max(radii.yz, isPoint ? 0.71 : 0.5);

    vec2 span = pixels[2] - pixels[1], along = span == vec2(0) ? vec2(1, 0) : normalize(span);
    float sine = clamp((reaches.x - reaches.y) / max(length(span), 1e-6), -1.0, 1.0), reach = reaches[own - 1];
    float ahead = reach * (station == 0 ? -1.0 : station == 3 ? 1.0 : sine);
    if (abs(sine) == 1.0 && (sine > 0.0) == (own == 2)) ahead = sine * (max(reaches.x, reaches.y) - length(span));
    float aside = sine * sine < ${STEEP} ? (reach - ahead * sine) * inversesqrt(1.0 - sine * sine) : reach;
    bool isRight = (strokeCode >> 24 & 1) == 1 != ((determinant(basis) < 0.0) != (determinant(toScreen) > 0.0));
    vec2 corner = along * ahead + vec2(-along.y, along.x) * (isRight ? -aside : aside);
    fromEye = isGone || abs(radius) < 1e-5 ? vec3(0) : ends[own] + toWorld * vec3(corner * 2.0 * w / viewportSize, 0);
    strokeStart = packStroke(pixels[1], radii);
    strokeBefore = vec3(pixels[0] - pixels[1], span.x);
    strokeAfter = vec3(pixels[3] - pixels[2], span.y);
  }`;

const FRAGMENT_HEAD = `${SHARED}
  bool isOffStroke = false;
  // How far outside a segment a point is, the radius of the disc that comes nearest, and how far along that disc is.
  vec3 gapTo(vec2 offset, vec2 span, vec2 radii) {
    float growth = radii.y - radii.x, squared = dot(span, span), spare = squared - growth * growth;
    float lean = abs(offset.x * span.y - offset.y * span.x) * growth * inversesqrt(max(spare, 1e-12));
    float share = spare > 0.0 ? clamp((dot(offset, span) + lean) / squared, 0.0, 1.0) : float(growth > 0.0);
    float radius = radii.x + growth * share;
    return vec3(length(offset - span * share) - radius, radius, share);
  }`;

/**
 * A pixel at a joint belongs to the nearer segment, and in a tie to the later. Both work that out from the very same
 * numbers, so it is blended once. An opaque stroke needs none of this, and leaves its sides to MSAA.
 */
const COVER = `
  if (vOrigin.z > 1e19) {
    uvec3 words = floatBitsToUint(vOrigin) - STROKE_BIAS;
    uvec4 codes = uvec4(words.x << 2 | words.z >> 2 & 3u, words.z >> 16, words.z >> 4, words.y << 2 | words.z & 3u) & 4095u;
    vec4 radii = uintBitsToFloat((codes << 15) + 0x3e800000u) - 0.25, clip = eyeProjection * vec4(vFromEye, 1);
    vec2 start = vec2(words.xy >> 10) / 64.0 - 8192.0;
    vec2 pixel = floor((clip.xy / clip.w * 0.5 + 0.5) * viewportSize) + 0.5 - 0.5 * viewportSize - start;
    vec2 before = snapped(vLocalPosition.xy), span = snapped(vec2(vLocalPosition.z, vNormal.z)), after = snapped(vNormal.xy);
    vec3 own = gapTo(pixel, span, radii.yz);
    if (isStyled(vLook.x)) {
      bool isFirst = before == vec2(0) && radii.x == radii.y, isLast = after == vec2(0) && radii.z == radii.w;
      bool isDot = span == vec2(0) && radii.y == radii.z;
      float earlier = isFirst ? 1e30 : gapTo(pixel - before, -before, radii.xy).x;
      float later = isLast ? 1e30 : gapTo(pixel - span, after, radii.zw).x;
      float cover = clamp(max(0.5 - own.y, 0.0) + 0.5 - own.x, 0.0, 1.0), thinness = min(own.y * 2.0, 1.0);
      s.alpha *= cover * thinness * (span == vec2(0) ? thinness : 1.0);
      isOffStroke = cover == 0.0 || earlier < own.x || later <= own.x || (isDot && !isFirst);
    } else {
      float growth = radii.z - radii.y;
      bool isOnSide = own.z > 0.0 && own.z < 1.0 && growth * growth < ${STEEP - 0.05} * dot(span, span);
      isOffStroke = own.x > max(0.71 - own.y, 0.0) && !isOnSide;
    }
    s.normal = s.toCamera;
    s.localPosition = s.origin = s.position;
  }`;

/** A device may have no varying or sampler to spare, so a stroke borrows the three varyings that it has no use for. */
export const STROKES: Feature = {
  name: 'lines',
  after: ['deformation', 'particles'],
  reads: ['position', 'localPosition', 'origin', 'normal'],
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
