// The tank's measures, the ripples on its water, and the hall that it stands in.
import { box, quad } from '@pellucid/core';
import { rgb } from '../../kit/color.ts';
import { angles } from '../../kit/motion.ts';
import { NOISE } from '../../kit/noise.ts';
import type { PhysicalEngine } from '../../kit/physical-engine.ts';
import { type Surroundings, ease, plus } from '../panorama.ts';

/** Its water stands on y = 0, around the y axis. */
export const TANK = { width: 9, height: 4.4, depth: 5 };
const FLOOR = -0.9;
const ROOF = 9;

/** Only the top of the box ripples. From below, its normal points down. */
export const RIPPLES = `
  void surface(inout Surface s) {
    if (abs(s.normal.y) < 0.9 || s.localPosition.y < 0.0) return;
    vec2 at = s.position.xz, slope = vec2(0);
    for (float i = 0.0, number = 2.0; i < 5.0; i++, number *= 1.45) {
      vec2 way = vec2(cos(i * 2.4), sin(i * 2.4));
      float wave = dot(way, at) * number + time * sqrt(number) * 0.8 + i;
      slope += way * cos(wave) * 0.04;
      at += way.yx * sin(wave) * 0.3 / number;
    }
    s.normal = normalize(vec3(-slope.x * height, 1, -slope.y * height)) * sign(s.normal.y);
  }`;

/** What the glass has to mirror: a dark hall under a bright skylight. */
export const hallLight: Surroundings = (_, up) => plus([0.012, 0.025, 0.04], [1.6, 2, 2.2], ease(0.9, 1.3, up));

/** The tank's glow is painted on the floor and the walls, which are unlit. */
const HALL = `${NOISE}
  void surface(inout Surface s) {
    vec3 at = s.position, past = max(abs(at - vec3(0, ${TANK.height / 2}, 0)) - vec3(${TANK.width / 2}, 3, ${TANK.depth / 2}), 0.0);
    float away = length(past), glow = exp(-away * 0.3);
    s.color = vec3(0.05, 0.08, 0.13);
    if (at.y < ${FLOOR + 0.01}) {
      vec2 tile = at.xz / 1.5, joint = smoothstep(0.0, 1.5, (0.492 - abs(fract(tile) - 0.5)) / fwidth(tile));
      vec2 wavy = at.xz * 1.4 + 0.6 * sin(at.zx * 1.3 + time * 0.7);
      float dapple = 1.0 - abs(noise(wavy + time * 0.15) * 2.0 - 1.0);
      s.color += vec3(0.05, 0.3, 0.42) * glow * (0.75 + 0.4 * dapple * dapple * dapple) * smoothstep(-0.9, 0.5, away);
      s.color *= (0.9 + 0.16 * hash(tile)) * mix(0.7, 1.0, joint.x * joint.y);
    } else {
      // Arches, with other tanks far off in them.
      vec2 bay = vec2((fract((at.x + at.z) / 6.0) - 0.5) * 6.0, at.y - 2.8);
      float edge = length(vec2(bay.x, max(bay.y, 0.0))) - 1.7, isOpen = smoothstep(0.05, -0.05, max(edge, -2.6 - bay.y));
      s.color += vec3(0.01, 0.04, 0.07) * exp(-max(edge, 0.0) * 1.2);
      s.color += vec3(0.02, 0.14, 0.22) * isOpen * smoothstep(-4.0, 3.0, bay.y) * (0.7 + 0.5 * noise(vec2(at.x + at.z + at.y * 0.3, time * 0.2) * 1.5));
    }
  }`;

/** Bars, and leaves that stir over them. The gaps are what the shafts of light come through. */
const SKYLIGHT = `${NOISE}
  void surface(inout Surface s) {
    vec2 at = s.position.xz, pane = abs(fract(at / 1.5) - 0.5), rim = abs(s.localPosition.xy);
    at += 0.16 * sin(at.yx * 0.9 + time * 0.6);
    float leaves = noise(at * vec2(1.9, 0.55) + 3.0) * 0.85 + noise(at * 4.5) * 0.15;
    bool isBar = max(pane.x, pane.y) > 0.46 || max(rim.x, rim.y) > 0.36;
    s.alpha = float(isBar || leaves < 0.66);
    s.color = isBar ? vec3(0.05, 0.08, 0.13) : mix(vec3(0.03, 0.16, 0.12), vec3(0.45, 0.7, 0.25), smoothstep(0.3, 0.7, leaves));
  }`;

/** Its walls and its roof face inward, so a camera outside looks through them. */
export function buildHall(engine: PhysicalEngine, sun: number[]): void {
  const square = engine.createGeometry(quad());
  const hall = engine.createMaterial({ name: 'hall', fragment: HALL });
  const Mesh = { geometry: square, material: hall, unlit: true };
  const Shadows = { cast: false };
  engine.spawn({ Transform: { position: [0, FLOOR, 0], rotation: angles(-90), scale: 36 }, Mesh, Shadows });
  for (let turn = 0; turn < 4; turn++) {
    const position = [-18 * Math.sin((turn * Math.PI) / 2), FLOOR + 8, -18 * Math.cos((turn * Math.PI) / 2)];
    engine.spawn({ Transform: { position, rotation: angles(0, turn * 90), scale: [36, 16, 1] }, Mesh, Shadows });
  }

  const overTank = (y: number): number[] => sun.map((part, k) => (k === 1 ? y : (part / sun[1]) * (y - 2)));
  engine.spawn({
    Transform: { position: overTank(ROOF), rotation: angles(90), scale: [15, 10, 1] },
    Mesh: { geometry: square, material: engine.createMaterial({ name: 'skylight', fragment: SKYLIGHT }), unlit: true },
    Transparency: { mode: 'cutout' },
  });
  engine.spawn({
    Transform: { position: overTank(ROOF).with(1, ROOF + 0.05), rotation: angles(90), scale: [12, 8, 1] },
    Mesh: { geometry: square, color: rgb('#cfeaff'), unlit: true },
    Shading: { emissive: [1, 1, 0.9] },
    Shadows,
  });
  buildFrame(engine);
}

/** A plinth, and steel along the tank's edges. None of it is in the water. */
function buildFrame(engine: PhysicalEngine): void {
  const geometry = engine.createGeometry(box());
  const { width, height, depth } = TANK;
  const part = (color: string, position: number[], scale: number[]): number =>
    engine.spawn({
      Transform: { position, scale },
      Mesh: { geometry, color: rgb(color) },
      Physical: { roughness: 0.7 },
    });
  part('#2c3844', [0, FLOOR / 2 - 0.06, 0], [width + 0.1, -FLOOR - 0.12, depth + 0.1]);
  part('#38424c', [0, -0.061, 0], [width + 0.3, 0.12, depth + 0.3]);
  for (const side of [-1, 1]) {
    const [x, z] = [width, depth].map((size) => side * (size / 2 + 0.041));
    part('#38424c', [0, height + 0.03, z], [width + 0.16, 0.14, 0.08]);
    part('#38424c', [x, height + 0.03, 0], [0.08, 0.14, depth]);
    for (const end of [-1, 1]) part('#38424c', [x, height / 2, end * z], [0.08, height, 0.08]);
  }
}
