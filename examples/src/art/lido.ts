// A swimming pool whose water lies at y = 0, and the terrace around it.
import { box } from '@pellucid/core';
import { ramp, rgb } from '../kit/color.ts';
import { NOISE } from '../kit/noise.ts';
import type { PhysicalEngine } from '../kit/physical-engine.ts';
import { type Surroundings, ease, plus, skyline } from './panorama.ts';

export const POOL = { width: 9, length: 6, depth: 1.3, rim: 0.14 };

// prettier-ignore
const SKY = [[0.85, 0.88, 0.9], [0.4, 0.62, 0.95], [0.22, 0.42, 0.85], [0.16, 0.32, 0.72]];

export const noon: Surroundings = (around, up) => {
  if (up < 0) return ramp([SKY[0], [0.08, 0.3, 0.5], [0.4, 0.36, 0.3]], Math.sqrt(-up));
  const clouds = ease(0.25, 0.8, skyline(around, 4) * skyline(up + Math.sin(around * 3) * 0.1, 13));
  return plus(ramp(SKY, up), [3, 2.8, 2.4], clouds * ease(0, 0.15, up) * ease(1.3, 0.9, up));
};

/** Rings spread from the float, over ripples that run in all directions. */
export const WAVES = `
  void surface(inout Surface s) {
    vec2 at = s.position.xz, slope = vec2(0);
    for (float i = 0.0, number = 2.2; i < 8.0; i++, number *= 1.3) {
      vec2 way = vec2(cos(i * 2.4), sin(i * 2.4));
      float wave = dot(way, at) * number + time * sqrt(number) * 0.9 + i;
      slope += way * cos(wave) * 0.055 / (1.0 + i * 0.2);
      at += way.yx * sin(wave) * 0.25 / number;
    }
    vec2 away = s.position.xz - source;
    slope += normalize(away) * cos(length(away) * 13.0 - time * 4.0) * 0.22 * exp(-length(away) * 1.2);
    s.normal = normalize(vec3(-slope.x * height, 1, -slope.y * height));
  }`;

/** Squares of a size, on whichever face of a box. Gives how much of the pixel is joint, and the middle of its tile. */
const TILING = `
  float joint(Surface s, float size, float width, out vec2 middle) {
    vec2 at = (abs(s.normal.y) > 0.5 ? s.position.xz : abs(s.normal.x) > 0.5 ? s.position.zy : s.position.xy) / size;
    vec2 blur = fwidth(at), line = clamp((width - 0.5 + abs(fract(at) - 0.5)) / blur + 0.5, 0.0, 1.0);
    middle = (floor(at) + 0.5) * size;
    return max(line.x, line.y) * min(2.0 * width / max(blur.x, blur.y), 1.0);
  }`;

/** The caustics are painted: a net along the borders of drifting cells, cast down along the sun's rays. */
const TILES = `${NOISE}${TILING}
  float net(vec2 at) {
    at += 0.22 * sin(at.yx * 2.3 + time * 1.1) + 0.08 * sin(at.yx * 5.1 - time * 1.6);
    float nearest = 9.0, second = 9.0;
    for (int i = 0; i < 9; i++) {
      vec2 cell = floor(at) + vec2(i % 3 - 1, i / 3 - 1);
      float away = distance(at, cell + 0.5 + 0.36 * sin(hash(cell) * vec2(40, 67) + time * 0.9));
      second = min(second, max(away, nearest));
      nearest = min(nearest, away);
    }
    return exp((nearest - second) * 11.0) * nearest * 1.7;
  }
  void surface(inout Surface s) {
    vec2 middle;
    float grout = joint(s, 0.25, 0.04, middle);
    bool isLane = s.position.y < ${0.01 - POOL.depth} && abs(abs(middle.y) - 1.125) < (abs(middle.x - 3.375) < 0.1 ? 0.4 : 0.1) && middle.x < 3.5;
    bool isBorder = s.normal.y < 0.5 && middle.y > -0.25 && s.position.y > -0.2;
    s.color = isLane || isBorder ? vec3(0.1, 0.27, 0.6) : s.color;
    s.color = mix(s.color * (0.92 + 0.1 * hash(middle * 4.0)), vec3(0.55, 0.68, 0.74), grout);
    vec2 above = s.position.xz - sun.xz / sun.y * s.position.y;
    float light = net(above * 1.5) + 0.45 * net(above.yx * 2.7 + 5.0);
    s.color *= 1.0 + (light - 0.3) * caustics * smoothstep(0.0, -0.6, s.position.y);
  }`;

const PAVING = `${NOISE}${TILING}
  void surface(inout Surface s) {
    vec2 middle;
    float gap = joint(s, 1.0, 0.012, middle);
    s.color *= (0.93 + 0.04 * hash(middle) + 0.05 * billows(s.position.xz * 5.0)) * (1.0 - 0.25 * gap);
  }`;

/** Returns the uniforms of the tiles. */
export function buildLido(engine: PhysicalEngine, sun: number[]): { caustics: number } {
  const geometry = engine.createGeometry(box());
  const tiles = engine.createMaterial({ name: 'tiles', fragment: TILES, uniforms: { sun, caustics: 0 } });
  const paving = engine.createMaterial({ name: 'paving', fragment: PAVING });
  const [x, z, floor, { rim }] = [POOL.width / 2, POOL.length / 2, -POOL.depth, POOL];

  function block(
    material: typeof tiles | typeof paving,
    color: string,
    from: number[],
    to: number[],
    cast = true,
  ): void {
    engine.spawn({
      Transform: { position: from.map((at, k) => (at + to[k]) / 2), scale: from.map((at, k) => Math.abs(to[k] - at)) },
      Mesh: { geometry, material, color: rgb(color) },
      Physical: { roughness: 1, ior: 1.1 },
      Shadows: { cast },
    });
  }

  /** Four blocks around the pool, from `inner` to `outer` beyond its edge. */
  function frame(
    material: typeof tiles | typeof paving,
    color: string,
    [inner, outer]: number[],
    [low, high]: number[],
    cast = true,
  ): void {
    for (const side of [-1, 1]) {
      block(material, color, [-x - outer, low, side * (z + inner)], [x + outer, high, side * (z + outer)], cast);
      block(material, color, [side * (x + inner), low, -z - inner], [side * (x + outer), high, z + inner], cast);
    }
  }

  block(tiles, '#d4eef2', [-x, floor - 0.1, -z], [x, floor, z], false);
  for (let step = 1; step <= 4; step++)
    block(tiles, '#e4f2f2', [-x, floor, -z], [-x + 0.5 + step * 0.5, -step * 0.26, z]);
  frame(tiles, '#d4eef2', [0, 0.3], [floor, rim - 0.05]);
  frame(paving, '#faf2e6', [-0.04, 0.48], [rim - 0.05, rim + 0.03]);
  frame(paving, '#f0d4b8', [0.48, 14], [0, rim], false);
  return tiles.uniforms;
}
