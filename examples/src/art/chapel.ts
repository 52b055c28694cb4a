import { box, cylinder, quad } from '@pellucid/core';
import { rgb } from '../kit/color.ts';
import { angles } from '../kit/motion.ts';
import { NOISE } from '../kit/noise.ts';
import { createRandom } from '../kit/random.ts';
import type { ShadowedEngine } from '../kit/shadowed-engine.ts';
import { masonry } from './chapel-wall.ts';
import { glow } from './sprites.ts';

/** The width and the height of the nave. Its end wall stands at z = 0. */
export const NAVE = 12;

const FLAGSTONES = `${NOISE}
  void surface(inout Surface s) {
    vec2 at = mat2(0.7, 0.7, -0.7, 0.7) * s.position.xz, toJoint = abs(fract(at - 0.5) - 0.5);
    float joint = smoothstep(0.0, 0.012 + fwidth(at.x), min(toJoint.x, toJoint.y));
    s.color *= (0.72 + 0.14 * hash(at) + 0.14 * billows(at * 5.0)) * mix(0.6, 1.0, joint);
  }`;

function addCandles(engine: ShadowedEngine, x: number, z: number): void {
  const random = createRandom(x * 10);
  const [wax, sprite] = [cylinder({ radius: 0.05, segments: 12 }), quad()].map((shape) => engine.createGeometry(shape));
  const texture = engine.createTexture(glow());
  const color = rgb('#ffab52');
  engine.spawn({
    Transform: { position: [x, 1.1, z + 0.5] },
    Light: { type: 'point', color, intensity: 0.5, range: 3.5 },
  });
  for (let i = 0; i < 7; i++) {
    const [left, height, back] = [x + (i - 3) * 0.15, random(0.25, 0.8), z + random(-0.3, 0.3)];
    engine.spawn({
      Transform: { position: [left, height / 2, back], scale: [1, height, 1] },
      Mesh: { geometry: wax },
      Shading: { emissive: [0.25, 0.15, 0.05] },
    });
    for (const scale of [
      [0.6, 0.6, 1],
      [0.1, 0.26, 1],
    ]) {
      engine.spawn({
        Transform: { position: [left, height + 0.07, back], scale },
        Mesh: { geometry: sprite, texture, color: scale[0] > 0.5 ? color : [1, 1, 0.8], unlit: true },
        Transparency: { blend: 'additive', opacity: scale[0] > 0.5 ? 0.4 : 1 },
        Billboard: {},
      });
    }
  }
}

/** All of the chapel but its end wall. The walls face inward, so a camera outside looks through them. */
export function buildChapel(engine: ShadowedEngine): void {
  const geometry = engine.createGeometry(quad({ width: NAVE, height: NAVE }));
  const texture = engine.createTexture(masonry());
  const material = engine.createMaterial({ name: 'flagstones', fragment: FLAGSTONES });
  for (const z of [NAVE * 0.5, NAVE * 1.5]) {
    engine.spawn({
      Transform: { position: [0, 0, z], rotation: angles(-90) },
      Mesh: { geometry, material, color: rgb('#fff6ee') },
      Shadows: { cast: false },
    });
    engine.spawn({
      Transform: { position: [0, NAVE, z], rotation: angles(90), scale: 1.1 },
      Mesh: { geometry, texture },
    });
    for (const side of [-1, 1]) {
      const position = [(side * NAVE) / 2, NAVE / 2, z];
      engine.spawn({
        Transform: { position, rotation: angles(0, -side * 90), scale: 1.2 },
        Mesh: { geometry, texture },
      });
    }
  }

  const [shaft, plinth] = [cylinder({ height: NAVE }), box()].map((shape) => engine.createGeometry(shape));
  const color = rgb('#c9bdb6');
  engine.spawn({ Transform: { scale: [NAVE, 0.5, 0.9] }, Mesh: { geometry: plinth, color } });
  // Walls without thickness would let a line of sun in at their feet, so a second skin stands behind them.
  engine.spawn({ Transform: { position: [0, 0, -0.25], scale: [NAVE, 2, 0.1] }, Mesh: { geometry: plinth, color } });
  for (const side of [-1, 1]) {
    const position = [side * (NAVE / 2 + 0.08), NAVE / 2, NAVE / 2];
    engine.spawn({ Transform: { position, rotation: angles(0, -side * 90), scale: 1.2 }, Mesh: { geometry, texture } });
  }
  for (const x of [-5.3, 5.3]) {
    for (const z of [0.6, 4.4]) {
      engine.spawn({
        Transform: { position: [x, 0.25, z], scale: [1.3, 0.5, 1.3] },
        Mesh: { geometry: plinth, color },
      });
      for (const [dx, dz, width] of [
        [0, 0, 0.75],
        [0.4, 0, 0.3],
        [-0.4, 0, 0.3],
        [0, 0.4, 0.3],
        [0, -0.4, 0.3],
      ]) {
        const position = [x + dx, NAVE / 2, z + dz];
        engine.spawn({ Transform: { position, scale: [width, 1, width] }, Mesh: { geometry: shaft, color } });
      }
    }
    addCandles(engine, x * 0.74, 1.1);
  }
}
