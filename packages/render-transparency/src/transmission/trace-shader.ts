/** A texel of the walls holds a view depth with the entity's low byte in place of its own, and a folded normal. */
export const WALL_CODE = `
  uint wallWord(float depth) { return floatBitsToUint(depth) & ~255u | uint(vEntity & 255); }
  bool isOwnWall(uint word) { return word != 0u && (word & 255u) == uint(vEntity & 255); }
  float depthOfWall(uint word) { return uintBitsToFloat(word & ~255u); }
  vec2 foldedOver(vec2 p) { return (1.0 - abs(p.yx)) * (step(0.0, p) * 2.0 - 1.0); }`;

/** The outward normal and the view depth of this mesh's back face, filtered, since a lens magnifies every step. */
const WALL_AT = `
  uniform usampler2D walls;
  uniform vec4 wallRect;
  vec4 wallAt(vec2 pixel) {
    vec2 corner = floor(pixel - 0.5), past = pixel - 0.5 - corner;
    vec4 sum = vec4(0);
    float total = 0.0;
    for (int i = 0; i < 4; i++) {
      vec2 side = vec2(i & 1, i >> 1), at = corner + side, weights = mix(1.0 - past, past, side) + 1e-4;
      uvec2 texel = texelFetch(walls, ivec2(clamp(at, wallRect.xy, wallRect.zw - 1.0)), 0).xy;
      if (!isOwnWall(texel.x)) continue;
      vec2 p = unpackSnorm2x16(texel.y);
      float z = 1.0 - abs(p.x) - abs(p.y);
      sum += vec4(normalize(vec3(z < 0.0 ? foldedOver(p) : p, z)), depthOfWall(texel.x)) * weights.x * weights.y;
      total += weights.x * weights.y;
    }
    return total > 0.0 ? vec4(normalize(sum.xyz + 1e-9), sum.w / total) : vec4(0);
  }`;

/**
 * Finds where a ray inside the glass ends. Each guess looks up the wall behind it, and moves to where the ray meets that
 * wall's plane. A guess that is no better than what is known is replaced by halving.
 *
 *              ╭────╮
 *     eye ──▶ ●─ ─ ─ ┤ first guess
 *             │ ╲    │
 *             ╰───●─╯  second guess, on the wall
 */
const FOLLOW = `
  const float NOWHERE = 1e30;
  float solidBehindGlass(vec2 pixel) {
    float depth = solidAt(pixel);
    return depth > gl_FragCoord.z && depth < 1.0 ? viewDepthOf(depth) : NOWHERE;
  }

  // Returns the distance. The normal is zero if the ray ends on something opaque, which is taken to lie level with the surface.
  float follow(vec3 from, vec3 ray, float distance, bool isOpen, vec3 up, out vec3 normal) {
    float inside = 0.0, outside = NOWHERE;
    normal = isOpen ? vec3(0) : ray;
    for (int i = 0; i < 10; i++) {
      vec3 at = from + ray * distance, sight = isOrthographic ? eyePlane.xyz : at / depthOf(at);
      vec2 pixel = windowOf(at).xy;
      vec4 wall = wallAt(pixel);
      float end = wall.xyz != vec3(0) ? wall.w : isOpen ? NOWHERE : -NOWHERE, solid = solidBehindGlass(pixel);
      bool isFound = abs(min(solid, end)) < NOWHERE;
      if (isOpen && !isFound) break;
      if (isFound) normal = solid < end ? vec3(0) : wall.xyz;
      vec3 plane = solid < end ? -up : wall.xyz;
      float gap = isFound ? min(solid, end) - depthOf(at) : -1.0;
      float change = isFound ? gap * dot(sight, plane) / max(dot(ray, plane), 0.05) : NOWHERE;
      if (abs(change) < distance * 1e-3) return distance + change;
      if (gap > 0.0) inside = distance;
      else outside = distance;
      distance += change;
      if (!(distance > inside && distance < outside)) distance = outside < NOWHERE ? mix(inside, outside, 0.5) : inside * 1.5;
    }
    return distance;
  }`;

/**
 * Steps across the screen along the ray that has left the glass, until it goes behind something opaque. If that is far
 * nearer than the ray, it has only passed behind a thing, and goes on. Gives the pixel, and 1 if the ray left the screen.
 */
const MARCH = `
  // What is in front of the glass hides the depth there.
  float solidOr(vec3 at, float otherwise) {
    float depth = solidAt(at.xy);
    return depth > gl_FragCoord.z ? depth : otherwise;
  }

  // Narrows down where the ray goes behind something, and gives that thing's depth.
  float crossing(inout vec3 before, inout vec3 after, float solid) {
    for (int halving = 0; halving < 6 && distance(before.xy, after.xy) > 0.1; halving++) {
      vec3 middle = mix(before, after, 0.5);
      float depth = solidOr(middle, solid);
      if (depth < min(middle.z, 1.0)) {
        after = middle;
        solid = depth;
      } else before = middle;
    }
    return solid;
  }

  vec3 march(vec3 from, vec3 ray, bool isTank, inout float nearest) {
    float ahead = dot(ray, eyePlane.xyz);
    float distance = isOrthographic ? 2.0 / abs(depthTerms.x) / max(ahead, 0.05) : depthOf(from) * 0.9 / max(-ahead, 1e-3);
    vec3 start = windowOf(from), way = windowOf(from + ray * distance) - start, before = start;
    vec2 room = abs(mix(viewportRect.xy, viewportRect.zw, step(0.0, way.xy)) - start.xy) / max(abs(way.xy), 1e-6);
    float onScreen = min(min(room.x, room.y), 1.0);
    // While the ray is behind a thing: its own depth where it went in, and the thing's.
    vec2 passing = vec2(-1);
    way *= onScreen;
    // A ray that leaves as it came in, as through a tank, is only a few pixels long on the screen.
    // There the first steps are short, or a frame around the glass would be hit by some rays and missed by others.
    float steps = clamp(ceil(isTank ? 2.0 * sqrt(length(way.xy)) : length(way.xy) / 6.0), 1.0, 16.0);
    for (float i = 1.0; i <= steps; i++) {
      vec3 at = start + way * (i / steps) * (isTank ? i / steps : 1.0), after = at;
      float solid = solidOr(at, -1.0);
      if (solid < 0.0) continue;
      if (solid >= min(at.z, 1.0)) passing.x = -1.0;
      else if (passing.x < 0.0) {
        solid = crossing(before, after, solid);
        float clear = max(solidOr(before, solid) - before.z, 0.0), sunk = after.z - solid;
        float margin = 0.1 * abs(viewDepthOf(solid) - vDepth) + 0.02 * abs(vDepth);
        passing = vec2(min(before.z, 1.0), solid);
        if (viewDepthOf(passing.x) < viewDepthOf(solid) + margin) return vec3(mix(before.xy, after.xy, clear / (clear + sunk + 1e-9)), 0);
      } else if (solid >= passing.x) {
        nearest = 0.5 * (passing.x + passing.y);
        return vec3(start.xy + way.xy * clamp((solid - start.z) / way.z, 0.0, 1.0), 0);
      }
      before = at;
    }
    return vec3(start.xy + way.xy, onScreen < 1.0 || ahead <= 0.0);
  }`;

/** GLSL that follows a ray through a measured mesh. One that cannot leave by the first wall is mirrored to a second. */
export const TRACE = `
  ${WALL_CODE}
  ${WALL_AT}
  ${FOLLOW}
  ${MARCH}

  // Red and blue leave where green does, and so differ in direction alone.
  vec4 spreadOf(mat2x3 ends, vec3 from, vec3 ray, float distance) {
    mat2 spread = mat2(0);
    for (int end = 0; end < 2 && glazing.dispersion > 0.0; end++) {
      vec2 aside = windowOf(from + ends[end] * distance).xy - windowOf(from + ray * distance).xy;
      if (ends[end] != vec3(0)) spread[end] = clamp(aside, -64.0, 64.0);
    }
    return vec4(spread);
  }

  // Near the edge of the screen a ray starts to count as lost, unless its own pixel is as near.
  float lostAt(vec2 pixel) {
    vec2 ownRoom = min(gl_FragCoord.xy - viewportRect.xy, viewportRect.zw - gl_FragCoord.xy);
    vec2 room = min(pixel - viewportRect.xy, viewportRect.zw - pixel) / min(ownRoom, 0.08 * (viewportRect.w - viewportRect.y));
    return 1.0 - smoothstep(0.0, 1.0, min(room.x, room.y));
  }

  // The distance to the wall of a box that a ray is inside, and that wall's normal.
  float followInBox(int box, vec3 from, vec3 ray, out vec3 normal) {
    mat3x4 rows = mat3x4(bodies[box * 4 + 4], bodies[box * 4 + 5], bodies[box * 4 + 6]);
    vec3 way = vec4(ray, 0) * rows, sides = step(0.0, way) * 2.0 - 1.0;
    vec3 distances = (0.5 - vec4(from, 1) * rows * sides) / max(abs(way), 1e-12);
    float least = min(min(distances.x, distances.y), distances.z);
    normal = normalize((rows * (sides * step(distances, vec3(least)))).xyz);
    return max(least, 0.0);
  }
  // With a box, its walls are worked out. Otherwise they are looked up.
  void trace(Surface s, int box, inout Path path) {
    bool isOpen = false;
    float guess = 0.0;
    if (box < 0) {
      vec4 own = wallAt(gl_FragCoord.xy);
      // On a silhouette the pixel's centre may miss the mesh. The filter reaches up and to the right, so look the other way.
      if (own.xyz == vec3(0)) own = wallAt(gl_FragCoord.xy - 1.0);
      isOpen = own.xyz == vec3(0);
      float end = min(isOpen ? NOWHERE : own.w, solidBehindGlass(gl_FragCoord.xy));
      if (end == NOWHERE) return;
      guess = max(end - vDepth, 1e-6) / dot(-s.toCamera, eyePlane.xyz);
      if (isOpen) guess *= clamp(dot(s.toCamera, s.normal) / dot(-path.direction, s.normal), 0.01, 1.0);
    }
    vec3 at = vFromEye, ray = path.direction, normal, leaving = vec3(0);
    mat2x3 ends = mat2x3(entering(s, indexFor(0, s.ior)), entering(s, indexFor(1, s.ior)));
    path.distance = 0.0;
    for (int wall = 0; wall < (box < 0 ? 2 : 4) && leaving == vec3(0); wall++) {
      if (box < 0) guess = follow(at, ray, guess, isOpen, s.normal, normal);
      else guess = followInBox(box, at, ray, normal);
      path.distance += guess;
      if (normal == vec3(0)) {
        path.pixel = keptOnScreen(windowOf(at + ray * guess).xy);
        path.spread = spreadOf(ends, at, ray, guess);
        return;
      }
      at += ray * guess;
      leaving = refract(ray, -normal, s.ior);
      ray = leaving == vec3(0) ? reflect(ray, normal) : leaving;
      for (int i = 0; i < 2; i++)
        ends[i] = leaving == vec3(0) ? reflect(ends[i], normal) : refract(ends[i], -normal, indexFor(i, s.ior));
    }
    if (leaving != vec3(0)) path.kept = 1.0 - reflectanceOf(s.ior, dot(ray, normal));

    vec3 hit = march(at, ray, box >= 0, path.nearest);
    float far = (solidBehindGlass(hit.xy) - depthOf(at)) / max(dot(ray, eyePlane.xyz), 0.2);
    path.pixel = hit.xy;
    path.spread = spreadOf(ends, at, ray, min(far, 100.0 * abs(vDepth)));
    path.direction = ray;
    path.lost = max(hit.z, lostAt(hit.xy));
  }`;
