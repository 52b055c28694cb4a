// The room of the still life: a stone table under a window, with the evening outside.
import { box, quad } from '@pellucid/core';
import { mix, ramp, rgb } from '../kit/color.ts';
import { NOISE } from '../kit/noise.ts';
import type { PhysicalEngine } from '../kit/physical-engine.ts';
import { paint, withStops } from './paint.ts';
import { type Surroundings, ease, plus, skyline } from './panorama.ts';

// prettier-ignore
const SKY = [[1.5, 0.62, 0.18], [1, 0.58, 0.34], [0.4, 0.42, 0.5], [0.16, 0.26, 0.46], [0.06, 0.12, 0.26]];
// prettier-ignore
const LAKE = [[1.4, 0.75, 0.3], [1.05, 0.78, 0.5], [0.55, 0.6, 0.62], [0.2, 0.32, 0.42], [0.06, 0.12, 0.18]];

function outdoors(around: number, up: number): number[] {
  let light = up > 0 ? ramp(SKY, up * 2.6) : ramp(LAKE, -up * 2.6);
  const height = up > 0 ? up : -up * 2;
  const [far, near] = [0.045 + 0.025 * skyline(around, 19), 0.016 + 0.03 * skyline(around, 13)];
  light = mix(light, [0.42, 0.22, 0.24], ease(0.006, -0.006, height - far) * 0.92);
  light = mix(light, [0.08, 0.08, 0.15], ease(0.006, -0.006, height - near) * 0.92);
  return plus(light, [3, 1.7, 0.6], Math.exp(-Math.hypot(around + 0.33, up - 0.13) * 16));
}

/** A lake and hills toward the window. All else is a dark room, with two tall lights for the glass to mirror. */
export const evening: Surroundings = (around, up) => {
  const strip = (at: number, width: number): number =>
    ease(width, width - 0.05, Math.abs(around - at)) * ease(0.55, 0.45, Math.abs(up - 0.3));
  let light = mix([0.012, 0.02, 0.03], [0.09, 0.11, 0.14], ease(0, 0.5, up));
  light = plus(plus(light, [9, 7, 4.8], strip(-1.95, 0.14)), [3, 5, 8], strip(1.3, 0.1));
  const open = ease(0.95, 0.8, Math.abs(around + 0.2)) * ease(1, 0.8, Math.abs(up));
  return open > 0 ? mix(light, outdoors(around, up), open) : light;
};

const WALL = { width: 24, height: 12, z: -2.6 };

/** Drawn in the wall's own units, from the middle of its foot. */
const piercedWall = (): HTMLCanvasElement =>
  paint(2048, 1024, (brush) => {
    brush.transform(1 / WALL.width, 0, 0, -1 / WALL.height, 0.5, 1);
    brush.fillStyle = withStops(brush.createRadialGradient(-0.6, 0, 0, -0.6, 0, 7), '#7ca4ac', '#4c7088', '#2c405c');
    brush.fillRect(-WALL.width / 2, 0, WALL.width, WALL.height);
    const opening = new Path2D('M-3.3 .05V3.4A1.95 1.95 0 0 0 .6 3.4V.05Z');
    brush.globalCompositeOperation = 'destination-out';
    brush.fill(opening);
    brush.globalCompositeOperation = 'source-over';
    brush.strokeStyle = '#1c2a30';
    brush.lineWidth = 0.045;
    brush.stroke(new Path2D('M-2.325 0V5.1M-1.35 0V5.35M-.375 0V5.1M-3.3 1.15H.6M-3.3 2.55H.6M-3.3 3.95H.6'));
    brush.lineWidth = 0.12;
    brush.stroke(opening);
  });

const MARBLE = `${NOISE}
  void surface(inout Surface s) {
    vec2 at = s.position.xz + s.position.y;
    float cloud = billows(at * 1.3), vein = abs(fract(at.x * 0.3 + at.y * 0.45 + cloud * 0.9) - 0.5);
    s.color *= 0.92 + 0.08 * cloud - 0.08 * exp(-vein * 25.0);
    // The environment knows nothing of the wall, which keeps it from the corners.
    float away = length((s.position.xz - vec2(-0.4, 1)) * vec2(1, 0.7));
    s.color *= mix(vec3(1), vec3(0.55, 0.62, 0.7), smoothstep(1.2, 4.0, away)) * smoothstep(7.5, 2.5, away);
  }`;

export function buildRoom(engine: PhysicalEngine): void {
  engine.spawn({
    Transform: { position: [0, WALL.height / 2 - 0.03, WALL.z] },
    Mesh: {
      geometry: engine.createGeometry(quad({ width: WALL.width, height: WALL.height })),
      texture: engine.createTexture(piercedWall()),
    },
    Physical: { roughness: 0.9 },
    Transparency: { mode: 'cutout' },
  });
  engine.spawn({
    Transform: { position: [0, -0.205, WALL.z + 8], scale: [WALL.width, 0.4, 16] },
    Mesh: {
      geometry: engine.createGeometry(box()),
      material: engine.createMaterial({ name: 'marble', fragment: MARBLE }),
      color: rgb('#ece4d8'),
    },
    Physical: { roughness: 1, ior: 1 },
    Shadows: { cast: false },
  });
}

/** Threads that rise from the foot of a sheet, and are pulled apart by eddies that grow with height. */
export const SMOKE = `${NOISE}
  void surface(inout Surface s) {
    float rise = 1.0 - s.uv.y, seed = s.origin.z * 40.0;
    vec2 at = vec2(s.uv.x - 0.5, rise) * 3.0, flow = vec2(seed, -time * 0.22);
    for (float size = 1.3; size < 5.0; size *= 1.8)
      at += (vec2(noise(at * size + flow * size), noise(at * size + flow * size + 17.0)) - 0.5) * min(rise * 2.6, 1.3) / size;
    float across = (at.x + rise * rise * 0.7) / (0.012 + rise * 0.3);
    float veil = exp(-across * across * 1.5) * 0.3, threads = exp(-abs(abs(across + 0.1) - 0.55) * 6.0) * 0.3;
    s.alpha = (veil + threads) * smoothstep(1.0, 0.35, rise) * smoothstep(0.5, 0.35, abs(s.uv.x - 0.5));
  }`;
