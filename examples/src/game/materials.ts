// The game's custom materials. `time` and `cameraPosition` come from the engine.
import type { Engine, Material } from '@pellucid/core';

type Maker = Pick<Engine, 'createMaterial'>;

const FALL = 'float fall(float from, float to, float x) { return 1.0 - smoothstep(from, to, x); }';

/** The sky, and the water that mirrors it, share this. */
const DUSK = `${FALL}
  const vec3 SUN = normalize(vec3(0.13, 0.105, -1));
  vec3 dusk(vec3 direction) {
    float up = max(direction.y, 0.0), near = distance(direction, SUN);
    vec3 color = mix(vec3(0.93, 0.47, 0.47), vec3(0.4, 0.26, 0.53), smoothstep(0.0, 0.22, up));
    color = mix(color, vec3(0.1, 0.13, 0.34), smoothstep(0.12, 0.6, up));
    return color + vec3(0.7, 0.45, 0.15) * exp(-near * 4.5);
  }`;

export const createSky = (engine: Maker): Material =>
  engine.createMaterial({
    name: 'sky',
    fragment: `${DUSK}
      float ridge(float x, float seed) {
        return sin(x * 7.0 + seed) * 0.5 + abs(sin(x * 11.0 + seed * 3.0)) * 0.35 + sin(x * 41.0 + seed) * 0.06;
      }
      void surface(inout Surface s) {
        vec3 d = -s.toCamera, color = dusk(d);
        color = mix(color, vec3(1, 0.96, 0.8), fall(0.039, 0.042, distance(d, SUN)));
        float cloud = sin(d.y * 75.0 + 2.0 * sin(d.x * 6.0 + time * 0.03)) * sin(d.x * 5.0 + d.y * 31.0);
        color += vec3(0.16, 0.07, 0.03) * smoothstep(0.4, 0.9, cloud) * fall(0.1, 0.3, d.y);
        vec2 grid = d.xy * 60.0;
        float chance = fract(sin(dot(floor(grid), vec2(12.9, 78.2))) * 43758.5);
        color += step(0.95, chance) * fall(0.0, 0.13, length(fract(grid) - 0.5)) * smoothstep(0.12, 0.3, d.y);
        color = mix(color, vec3(0.56, 0.32, 0.5), 0.6 * fall(0.0, 0.002, d.y - 0.055 - 0.03 * ridge(d.x, 3.4)));
        s.color = mix(color, vec3(0.47, 0.29, 0.48), fall(0.0, 0.002, d.y - 0.018 - 0.02 * ridge(d.x, 1.0)));
        s.fogAmount = 0.0;
      }`,
  });

/** `wader` is x, z, and how strongly rings spread from there. */
export const createWater = (engine: Maker): Material<{ wader: number[] }> =>
  engine.createMaterial({
    name: 'water',
    uniforms: { wader: [0, 0, 0] },
    reach: 0.03,
    vertex: `
      void displace(inout Vertex v) {
        v.position.y += 0.03 * sin(v.position.x * 1.3 + time * 1.2) * cos(v.position.z * 1.1 + time * 0.8);
      }`,
    fragment: `${DUSK}
      vec2 wave(vec2 at, vec2 along, float speed) { return normalize(along) * cos(dot(at, along) + time * speed); }
      void surface(inout Surface s) {
        vec2 at = s.position.xz + 0.25 * sin(s.position.zx * 1.7 + time * 0.4), fromWader = s.position.xz - wader.xy;
        vec2 slope = 0.03 * wave(at, vec2(0.8, 4.1), 1.3) + 0.025 * wave(at, vec2(-2.7, 6.3), 1.9)
          + 0.015 * wave(at, vec2(5.3, 10.7), -2.3);
        float gap = length(fromWader) + 1e-4, ring = wader.z * sin(gap * 11.0 - time * 7.0) * exp(-gap * 1.3);
        slope += fromWader / gap * ring * 0.3;
        s.normal = normalize(vec3(slope.x, 1, slope.y));
        vec3 mirrored = reflect(-s.toCamera, s.normal);
        float fresnel = pow(1.0 - clamp(dot(s.normal, s.toCamera), 0.0, 1.0), 2.0);
        float glitter = fall(0.08, 0.3, length((mirrored - SUN) * vec3(2.2, 0.75, 1)));
        s.color = vec3(0.6, 0.9, 1) * (1.0 - 0.3 * fresnel);
        s.emissive = dusk(mirrored * vec3(1, 0.42, 1)) * (0.03 + fresnel * fresnel * 0.6) + vec3(0, 0.05, 0.11) + vec3(1, 0.62, 0.25) * glitter * 0.8;
        s.emissive += 0.35 * max(ring, 0.0);
        s.specular = 0.25;
        s.shininess = 160.0;
      }`,
  });

export const createShield = (engine: Maker): Material =>
  engine.createMaterial({
    name: 'shield',
    reach: 0.04,
    vertex: `
      void displace(inout Vertex v) {
        v.position += v.normal * 0.04 * sin(v.normal.y * 6.0 + time * 5.0) * cos(v.normal.x * 4.0 + time * 3.0);
      }`,
    fragment: `${FALL}
      float toHexagonEdge(vec2 at) {
        const vec2 TILE = vec2(1, 1.732);
        vec2 a = mod(at, TILE) - TILE / 2.0, b = mod(at - TILE / 2.0, TILE) - TILE / 2.0;
        vec2 cell = abs(dot(a, a) < dot(b, b) ? a : b);
        return 0.5 - max(cell.x, dot(cell, TILE / 2.0));
      }
      void surface(inout Surface s) {
        float rim = pow(max(1.0 - abs(dot(s.normal, s.toCamera)), 0.0), 2.0);
        float lattice = fall(0.0, 0.07, toHexagonEdge(s.uv * vec2(24, 13) + vec2(time * 0.6, 0)));
        float sweep = 0.5 + 0.5 * sin(s.uv.y * 9.0 + time * 4.0);
        s.color = mix(vec3(0.25, 0.85, 1), vec3(0.85, 0.7, 1), rim) + 0.3 * lattice;
        s.alpha *= min(0.08 + 0.9 * rim + lattice * (0.12 + 0.4 * sweep * sweep), 1.0);
      }`,
  });

/** For the ghost's model, on which u = 0.5 is the front and v runs from the crown to the hem. */
export const createSpectre = (engine: Maker): Material =>
  engine.createMaterial({
    name: 'spectre',
    reach: 0.25,
    vertex: `
      void displace(inout Vertex v) {
        float loose = v.uv.y * v.uv.y * v.uv.y, phase = time * 4.0 + v.origin.x;
        v.position += loose * vec3(0.16 * sin(phase * 0.7 - v.uv.y * 5.0), 0.12 * sin(v.uv.x * 37.7 + phase), 0);
      }`,
    fragment: `${FALL}
      float hole(vec2 at, vec2 centre, vec2 size) { return fall(0.8, 1.0, length((at - centre) / size)); }
      void surface(inout Surface s) {
        float rim = pow(max(1.0 - abs(dot(s.normal, s.toCamera)), 0.0), 1.5);
        vec2 at = vec2(abs(s.uv.x - 0.5), s.uv.y);
        float face = hole(at, vec2(0.062, 0.36), vec2(0.032, 0.06)) + hole(at, vec2(0, 0.5), vec2(0.024, 0.04));
        if (s.isBack) face = 0.0;
        s.color = mix(mix(vec3(0.55, 0.95, 0.9), vec3(0.95, 1, 1), rim), vec3(0.06, 0.04, 0.18), face);
        s.alpha *= max((0.45 + 0.55 * rim) * fall(0.55, 1.15, s.uv.y), face);
      }`,
  });

/** Bends a plant the more, the higher it is above its root. */
export const createBreeze = (engine: Maker): Material =>
  engine.createMaterial({
    name: 'breeze',
    reach: 0.3,
    vertex: `
      void displace(inout Vertex v) {
        float gust = sin(time * 1.6 + v.origin.x * 0.6 + v.origin.z * 0.4);
        v.position.x += 0.14 * gust * min(v.position.y - v.origin.y, 2.0);
      }`,
  });
