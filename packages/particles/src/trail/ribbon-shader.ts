import { Kind, MAX_MITRE } from '../shared/record.ts';

/** How much of a stretch its two edges may take. Each is worked out as seen from its own point, so with all they might cross. */
const SHARED_OUT = 0.8;

/**
 * Both stretches that meet at a point work out the same edge there, from the same numbers, so they neither overlap nor
 * part. The edge halves the corner as the eye sees it. On the inside it stops short of the edges beside it, sharing
 * each stretch with them by how sharply they turn. A hairpin has no such edge: its stretches end square.
 *
 * `onRibbon` is for the mask that blends crossings once. From 0 to 1, it runs along the stretch, across it, and away from
 * an end that no other stretch shares.
 */
export const RIBBON_HEAD = `
  #define RIBBONS
  vec3 onRibbon;
  bool isSquare;
  vec3 stretchTo(int point, vec3 toEye) {
    vec3 way = rowsOf(point)[1].xyz;
    return way - toEye * dot(way, toEye);
  }
  vec3 stretchFrom(int point, vec3 toEye) {
    return rowsOf(point)[2].z == ${Kind.ribbonEnd}.0 ? vec3(0) : stretchTo(point + 1, toEye);
  }
  float sineOfHalfTurn(vec3 a, vec3 b) { return a == vec3(0) || b == vec3(0) ? 0.0 : distance(unitOf(a), unitOf(b)) / 2.0; }
  mat3 ribbonAxes(int point, float halfWidth, float side, bool isEnd) {
    vec3 toEye = -unitOf(depthTerms.y == 0.0 ? eyePlane.xyz : transpose(rowsOf(point))[3] - eyeOrigin);
    vec3 before = stretchTo(point, toEye), after = stretchFrom(point, toEye);
    vec3 arriving = unitOf(before), leaving = unitOf(after);
    float cosine = length(arriving + leaving) / 2.0, sine = sineOfHalfTurn(before, after) + 1e-6;
    isSquare = before == vec3(0) || after == vec3(0) || cosine < 0.2;
    vec3 along = isSquare ? (isEnd ? arriving : leaving) : unitOf(arriving + leaving), across = cross(toEye, along);
    if (!isSquare) halfWidth /= max(cosine, 1.0 / ${MAX_MITRE}.0);
    if (!isSquare && dot(across, leaving - arriving) * side > 0.0) {
      halfWidth = min(halfWidth, ${SHARED_OUT} * length(before) / (sine + sineOfHalfTurn(stretchTo(point - 1, toEye), before)));
      halfWidth = min(halfWidth, ${SHARED_OUT} * length(after) / (sine + sineOfHalfTurn(after, stretchFrom(point + 1, toEye))));
    }
    return mat3(along, across * max(halfWidth, 1e-7), toEye);
  }
  void tintRibbon(inout Vertex vertex, int point) {
    vertex.color = vec4(unpackBytes(fetchRaw(records, point * 4 + 3).x).rgb, rowsOf(point)[2].y);
  }
  int ribbonPoint;`;

export const UNPACK_RIBBON = `
  ribbonPoint = drawable + int(vertex.localPosition.x > 0.0);
  vertex.uv.x = rowsOf(ribbonPoint)[0].z;`;

export const PLACE_RIBBON = `
  bool isEnd = ribbonPoint > drawable;
  mat3x4 point = rowsOf(ribbonPoint);
  float side = sign(vertex.localPosition.y), cut = isEnd ? 0.0 : point[2].x;
  basis = ribbonAxes(ribbonPoint, point[0].y, side, isEnd);
  onRibbon = vec3(isEnd, side > 0.0, !isSquare);
  vertex.origin = transpose(point)[3];
  vertex.localPosition = vec3(0, side, 0);
  if (cut > 0.0) {
    basis += (ribbonAxes(drawable + 1, point[0].y, side, true) - basis) * cut;
    vertex.origin += rowsOf(drawable + 1)[1].xyz * cut;
  }`;
