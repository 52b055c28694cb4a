import { WIDEST_BLUR } from './needs.ts';
import { RowFlag } from './surface-shader.ts';
import { TRACE } from './trace-shader.ts';
import { BACKDROP, PROJECTION } from './view-shader.ts';
import { HUE_RANGE, SHIFT_RANGE, WINDOWS, WindowKind } from './window-shader.ts';

/**
 * Where the light of a fragment comes from. Without measuring, the glass is a slab: the ray is bent as it enters, goes
 * on for the thickness, and shows what the camera sees there.
 *
 *     eye ──────▶╲ ╲
 *                 ╲●╲ ─ ─ ─ ▶ what shows
 *                  ╲ ╲
 */
const PATH = `
  struct Path {
    // Where the light comes from, and how far aside red and blue do.
    vec2 pixel;
    vec4 spread;
    float distance, kept;
    // The window depth before which nothing can be seen along it.
    float nearest;
    // How much of it lies off the screen, and in which direction.
    float lost;
    vec3 direction;
  };

  vec3 entering(Surface s, float ior) {
    vec3 normal = dot(s.normal, s.toCamera) < 0.0 ? reflect(s.normal, s.toCamera) : s.normal;
    vec3 ray = refract(-s.toCamera, normal, 1.0 / max(ior, 1e-3));
    return ray == vec3(0) ? -s.toCamera : ray;
  }
  // For red, and for blue.
  float indexFor(int end, float ior) { return ior + (ior - 1.0) * glazing.dispersion * (end == 0 ? -0.025 : 0.025); }

  // Toward the edge of the screen the bending eases off, which stretches the picture where clamping would smear it.
  vec2 keptOnScreen(vec2 pixel) {
    vec2 offset = pixel - gl_FragCoord.xy;
    vec2 room = mix(gl_FragCoord.xy - viewportRect.xy, viewportRect.zw - gl_FragCoord.xy, step(0.0, offset));
    vec2 excess = min(abs(offset) / (0.7 * room), 1e3);
    excess *= excess;
    excess *= excess;
    return gl_FragCoord.xy + offset * pow(1.0 + excess * excess, vec2(-0.125));
  }

  Path throughSlab(Surface s) {
    Path path = Path(vec2(0), vec4(0), glazing.thickness, 1.0, gl_FragCoord.z, 0.0, entering(s, s.ior));
    path.pixel = keptOnScreen(windowOf(vFromEye + path.direction * path.distance).xy);
    #ifdef GLASS_SPECTRUM
      mat2 spread = mat2(0);
      for (int end = 0; end < 2 && glazing.dispersion > 0.0; end++)
        spread[end] = keptOnScreen(windowOf(vFromEye + entering(s, indexFor(end, s.ior)) * path.distance).xy) - path.pixel;
      path.spread = vec4(spread);
    #endif
    return path;
  }`;

/** A cubic B-spline hides the texels of a small mipmap, and takes four filtered samples (Sigg and Hadwiger, 2005). */
const BLUR = `
  uniform float deepestLevel;
  vec4 smoothLevel(vec2 pixel, float level) {
    vec2 whole = vec2(textureSize(backdrop, 0)), size = vec2(textureSize(backdrop, int(level)));
    // Past an edge of the copy that is not the image's, such as that of a split screen, lies something else.
    vec4 inset = min(vec4(2.5 * exp2(level)), 0.5 * (backdropRect.zw - backdropRect.xy).xyxy) * vec4(notEqual(backdropRect, vec4(0, 0, whole)));
    vec2 at = clamp(pixel, backdropRect.xy + inset.xy, backdropRect.zw - inset.zw) / whole * size - 0.5, f = fract(at), g = 1.0 - f;
    vec2 before = g * g * g / 6.0, after = f * f * f / 6.0, near = 2.0 / 3.0 - f * f * (1.0 - f * 0.5) + before;
    vec4 places = (floor(at).xyxy + 0.5 + vec4(-before / near, 1.0 + after / (1.0 - near))) / size.xyxy;
    return mix(
      mix(textureLod(backdrop, places.zw, level), textureLod(backdrop, places.xw, level), near.x),
      mix(textureLod(backdrop, places.zy, level), textureLod(backdrop, places.xy, level), near.x),
      near.y);
  }
  float blurLevelOf(Surface s) {
    float share = s.roughness * s.roughness * min(abs(s.ior - 1.0) * 2.0, 1.0) * ${WIDEST_BLUR};
    return min(log2(max(share * (viewportRect.w - viewportRect.y), 1.0)), deepestLevel);
  }`;

/** For rough glass, what is in front has been painted out before the blurring. */
const LOOK = `
  vec4 behindAt(vec2 pixel, float nearest, float level) {
    #ifdef GLASS_BLURS
      if (level > 0.0) {
        vec4 finer = level < 1.0 ? backdropAt(pixel) : smoothLevel(pixel, floor(level));
        return mix(finer, smoothLevel(pixel, ceil(level)), fract(level));
      }
    #endif
    return backdropBehind(pixel, nearest, distance(pixel, gl_FragCoord.xy) + 8.0);
  }

  vec4 behindAlong(Path path, float level) {
    #ifndef GLASS_SPECTRUM
      return behindAt(path.pixel, path.nearest, level);
    #else
      vec4 behind = vec4(0);
      mat2 spread = mat2(path.spread.xy, path.spread.zw);
      float last = spread == mat2(0) ? 0.0 : 1.0;
      for (float aside = -last; aside <= last; aside++) {
        vec4 channels = last == 0.0 ? vec4(1) : vec4(equal(vec4(aside), vec4(-1, 0, 1, 0)));
        behind += behindAt(path.pixel + spread * max(vec2(-aside, aside), 0.0), path.nearest, level) * channels;
      }
      return behind;
    #endif
  }`;

/** Before the lighting, so that the reflection dies away with the bending as the camera nears the surface. */
export const FIND_WINDOW = `
  #ifdef GLASS_WALLS
    windowInUse = ownWindow();
    float windowStrength = windowInUse >= 0 ? windowPart(windowInUse, 5).y : 1.0;
    s.ior = mix(1.0, s.ior, windowStrength);
    s.specular *= windowStrength;
  #endif`;

/** Gives the fragment of glass that bends or blurs, with all that is behind it, times its cover. */
export const BEND = `
  ${BACKDROP}
  ${PROJECTION}
  ${PATH}
  #ifdef GLASS_BLURS
    ${BLUR}
  #endif
  #ifdef GLASS_WALLS
    ${WINDOWS}
    ${TRACE}
  #endif
  ${LOOK}

  uniform float pageShare;
  uniform bool knowsBoxes;
  int windowInUse = -1;
  vec4 bentLight(Surface s) {
    float level = 0.0;
    // The light of what is inside, and how much of all that is behind it shows.
    vec4 inside = vec4(0), showsFaded = vec4(0);
    vec3 open = vec3(1), shift = vec3(0);
    int box = -1;
    #ifdef GLASS_BLURS
      if ((glazing.flags & ${RowFlag.blurs}) != 0) level = blurLevelOf(s);
    #endif
    #ifdef GLASS_WALLS
      int window = windowInUse;
      if (window >= 0) {
        vec2 place = placeInWindow(window, entering(s, s.ior));
        inside = innerLight(place, level);
        inside.rgb *= passedBeforeGlass();
        open = guideAt(place, 0.0).rgb * ${HUE_RANGE}.0 * max(1.0 - inside.a, 0.0);
        shift = (guideAt(place, 1.0).xyz - 0.5) * ${SHIFT_RANGE * 2};
        int kind = int(windowPart(window, 5).w);
        if (knowsBoxes) box = kind - ${WindowKind.onBox};
        // The camera's own view lacks it, so it must stay as the glass fades.
        if (kind != ${WindowKind.onSheet}) showsFaded = inside * (1.0 - glazing.cover);
        inside.rgb = (inside.rgb - srgbToPicture(s.fog.rgb * s.fog.a) * inside.a) * glazing.passed;
        if (inside.a > 0.998) return vec4(max(glazing.own + inside.rgb * glazing.cover, 0.0), glazing.cover) + showsFaded;
      }
    #endif
    findOwnCopy();
    Path path = throughSlab(s);
    #ifdef GLASS_WALLS
      if ((glazing.flags & ${RowFlag.measured}) != 0) trace(s, box, path);
      if (any(greaterThan(abs(shift), vec3(0.002)))) path.pixel += windowOf(vFromEye + shift * vDepth).xy - gl_FragCoord.xy;
    #endif
    vec4 behind = behindAlong(path, level);
    #if defined(GLASS_WALLS) && defined(ENVIRONMENT)
      if (path.lost > 0.0 && environmentTurn.z > 0.0)
        behind = mix(behind, vec4(lightToPicture(environmentLight(path.direction, max(s.roughness, 0.0))), 1), path.lost);
    #endif
    vec3 passed = passedThrough(path.distance) * path.kept * open;
    float showing = meanOf(passed);
    // The page has no colour that we could filter, so it shows by the mean, and the tint is laid over it.
    vec3 through = passed * behind.rgb + max(passed - showing, 0.0) * (1.0 - behind.a) * pageShare;
    return vec4(ownLight(passed), 0) + vec4(through + inside.rgb, 1.0 - showing * (1.0 - behind.a)) * glazing.cover + showsFaded;
  }`;
