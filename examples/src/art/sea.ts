import { box, cylinder, quad, sphere, torus } from '@pellucid/core';
import { rgb } from '../kit/color.ts';
import { angles } from '../kit/motion.ts';
import { NOISE } from '../kit/noise.ts';
import type { ShadowedEngine } from '../kit/shadowed-engine.ts';

/** Each is a height, a wave number along x and along z, and a speed. */
const SWELLS = [
  [0.2, 0.55, 0.75, 1.3],
  [0.1, -1.1, 0.7, 1.9],
  [0.04, 1.3, -1.7, 2.6],
];

export const seaLevel = (x: number, z: number, time: number): number =>
  SWELLS.reduce(
    (sum, [height, alongX, alongZ, speed]) => sum + height * Math.sin(alongX * x + alongZ * z + speed * time),
    0,
  );

const WAVES = `
  void addSwell(inout Vertex v, vec4 swell) {
    float angle = dot(swell.yz, v.position.xz) + swell.w * phase;
    v.position.y += swell.x * sin(angle);
    v.normal.xz -= swell.x * swell.yz * cos(angle);
  }
  void displace(inout Vertex v) {
    ${SWELLS.map((swell) => `addSwell(v, vec4(${swell}));`).join(' ')}
  }`;

const WATER = `${NOISE}
  void surface(inout Surface s) {
    vec2 at = s.position.xz * 2.5;
    vec2 chop = vec2(noise(at + phase), noise(at.yx - phase)) - 0.5;
    s.normal = normalize(s.normal + vec3(chop.x, 0, chop.y) * 0.3);
    float mirror = pow(1.0 - abs(dot(s.normal, s.toCamera)), 3.0);
    float foam = smoothstep(0.3, 0.5, s.position.y + chop.x * chop.y + chop.x * 0.25);
    s.color = mix(mix(s.color, sky, mirror), vec3(0.95), foam);
    s.alpha = mix(s.alpha, 1.0, max(mirror, foam * 0.8));
  }`;

/** Spawns the sea and its bed, and returns the function that moves the waves. */
export function buildSea(engine: ShadowedEngine, sky: number[]): (time: number) => void {
  const level = angles(-90);
  const reach = SWELLS.reduce((sum, [height]) => sum + height, 0);
  const material = engine.createMaterial({
    name: 'sea',
    vertex: WAVES,
    fragment: WATER,
    reach,
    uniforms: { phase: 0, sky },
  });
  const geometry = engine.createGeometry(quad({ width: 44, height: 44, columns: 72, rows: 72 }));
  engine.spawn({
    Transform: { rotation: level },
    Mesh: { geometry, material, color: rgb('#1b7f8c') },
    Shading: { specular: 0.6, shininess: 90 },
    Transparency: { opacity: 0.55 },
  });
  engine.spawn({
    Transform: { position: [0, -2.2, 0], rotation: level, scale: 400 },
    Mesh: { geometry: engine.createGeometry(quad()), color: rgb('#0d3b4a') },
  });
  return (time) => void (material.uniforms.phase = time);
}

/** Each builds a thing about its waterline, and returns its root. */
export function createFlotsam(
  engine: ShadowedEngine,
): Record<'buoy' | 'crate' | 'wreck', () => number> & { float(color: string): number } {
  const [block, tube, ball] = [box(), cylinder({ topRadius: 0.35, segments: 16 }), sphere({ segments: 20 })].map(
    (shape) => engine.createGeometry(shape),
  );
  const ring = engine.createGeometry(torus({ radius: 0.5, tube: 0.16 }));
  type Part = [geometry: typeof block, color: string, position: number[], scale: number[]];

  function assemble(...parts: Part[]): number {
    const parent = engine.spawn({ Transform: {} });
    for (const [geometry, color, position, scale] of parts)
      engine.spawn({ Transform: { parent, position, scale }, Mesh: { geometry, color: rgb(color) } });
    return parent;
  }

  return {
    buoy: () =>
      assemble(
        [tube, '#d8402a', [0, -0.1, 0], [1.1, 1.2, 1.1]],
        [tube, '#f2ead8', [0, 0.7, 0], [0.6, 0.45, 0.6]],
        [tube, '#30343c', [0, 1.05, 0], [0.3, 0.3, 0.3]],
      ),
    crate: () =>
      assemble(
        [block, '#b07c44', [0, -0.05, 0], [0.7, 0.7, 0.7]],
        [block, '#5c3c20', [0, -0.05, 0], [0.14, 0.73, 0.73]],
        [block, '#5c3c20', [0, -0.05, 0], [0.73, 0.72, 0.14]],
      ),
    wreck: () =>
      assemble(
        [ball, '#b8ffe0', [0, -0.05, 0], [2.6, 0.9, 1]],
        [tube, '#e0fff4', [0.1, 1, 0], [0.12, 1.9, 0.12]],
        [block, '#f4fffa', [-0.35, 1.25, 0], [0.9, 1.1, 0.03]],
        [ring, '#ff9c6c', [0.7, 0.3, 0.35], [0.4, 0.4, 0.4]],
      ),
    float: (color) =>
      engine.spawn({
        Transform: { scale: 0.8 },
        Mesh: { geometry: ball, color: rgb(color), doubleSided: true },
        Shading: { specular: 0.9, shininess: 80 },
        Transparency: { opacity: 0.4 },
        Glass: {},
      }),
  };
}
