// What one sees through in the water: jellyfish and bubbles.
import { type GeometryData, sphere } from '@pellucid/core';
import { TURN, angles, animate } from '../../kit/motion.ts';
import type { PhysicalEngine } from '../../kit/physical-engine.ts';
import { createRandom } from '../../kit/random.ts';
import { type Patch, sew } from './patches.ts';
import { bedAt } from './seabed.ts';
import { TANK } from './tank.ts';

/** x, y, z and the radius of the bell. */
// prettier-ignore
const JELLYFISH = [[-2.1, 3.1, 1.75, 0.42], [-0.9, 3.45, 0.4, 0.27], [2.3, 3.2, 1.3, 0.34], [0.6, 2.9, -0.9, 0.36], [-3.1, 3.55, 0.3, 0.22]];
/** x and z. */
// prettier-ignore
const AIR_STONES = [[0.15, -0.5], [-3.1, 1.7], [3, -1.6]];
const BUBBLES_EACH = 30;

/** The bell squeezes, and the squeeze runs down the tentacles. Its rim is denser, as is any film seen edge on. */
const JELLY = {
  reach: 0.15,
  vertex: `
    void displace(inout Vertex v) {
      float beat = time * 1.9 + phase + v.localPosition.y * 1.6, hang = max(-v.localPosition.y, 0.0);
      v.position.xz += (v.position.xz - v.origin.xz) * sin(beat) * 0.13 * exp(-hang * 1.5);
      v.position.xz += 0.022 * hang * vec2(sin(beat + v.localPosition.z * 4.0), cos(beat * 0.8 + v.localPosition.x * 4.0));
    }`,
  fragment: `
    void surface(inout Surface s) {
      if (s.localPosition.y > 0.0) {
        vec2 at = s.localPosition.xz;
        float rim = 1.0 - abs(dot(s.normal, s.toCamera)), ribs = pow(abs(sin(atan(at.y, at.x + 1e-6) * 8.0)), 12.0) * length(at);
        float rings = smoothstep(0.07, 0.0, abs(distance(abs(at), vec2(0.24)) - 0.15));
        s.alpha *= 0.3 + 0.6 * rim * rim + 0.2 * ribs + 0.5 * rings;
        s.color = mix(s.color, vec3(1, 0.85, 0.95), rim * rim * 0.7 + rings * 0.5);
      }
      s.emissive = s.color * 0.3;
    }`,
};

/** A bell of radius 1 whose rim is at y = 0, with threads and frilled arms under it. */
function jellyfish(): GeometryData {
  const bell: Patch = {
    columns: 32,
    rows: 7,
    place(u, v) {
      const radius = Math.cos(v * 1.87 - 0.3) * (1 + 0.04 * Math.cos(u * TURN * 8) * (1 - v) ** 3);
      return [Math.sin(u * TURN) * radius, (Math.sin(v * 1.87 - 0.3) + 0.3) * 0.58, Math.cos(u * TURN) * radius];
    },
  };
  const ribbon = (angle: number, from: number, length: number, width: number, twist: number): Patch => ({
    columns: 1,
    rows: twist > 5 ? 22 : 8,
    place(u, v) {
      const [out, aside] = [from * (1 - 0.45 * Math.sin(v * 2)), (u - 0.5) * width * (1 - v * 0.7)];
      const turned = angle + v * twist;
      return [
        Math.sin(angle) * out + Math.cos(turned) * aside,
        -v * length,
        Math.cos(angle) * out - Math.sin(turned) * aside,
      ];
    },
    color: (_, v) => [1, 1, 1, 0.7 * (1 - v ** 3)],
  });
  const threads = Array.from({ length: 16 }, (_, i) => ribbon((i / 16) * TURN, 0.93, 2.2 + (i % 3) * 0.6, 0.05, 3));
  const arms = Array.from({ length: 4 }, (_, i) => ribbon((i / 4) * TURN, 0.25, 2.3 + i * 0.15, 0.42, 13));
  return sew([...arms, ...threads, bell]);
}

export function addJellyfish(engine: PhysicalEngine): void {
  const geometry = engine.createGeometry(jellyfish());
  const { Transform } = engine.components;
  const jellies = JELLYFISH.map(([, , , scale], i) =>
    engine.spawn({
      Transform: { scale, rotation: angles(10 * Math.sin(i * 2), 0, 14 * Math.cos(i * 2.6)) },
      Mesh: {
        geometry,
        material: engine.createMaterial({ name: 'jelly', ...JELLY, uniforms: { phase: i * 2.4 } }),
        color: i % 2 ? '#ff8ad8' : '#ff62a8',
        unlit: true,
        doubleSided: true,
      },
      Transparency: {},
      Shadows: { cast: false },
    }),
  );
  animate(engine, (time) =>
    jellies.forEach((entity, i) => {
      const home = JELLYFISH[i];
      Transform.position.x[entity] = home[0] + 0.35 * Math.sin(time / 9 + i);
      Transform.position.y[entity] =
        home[1] + 0.25 * Math.sin(time / 6 + i * 2) - 0.02 * Math.sin(time * 1.9 + i * 2.4);
      Transform.position.z[entity] = home[2] + 0.12 * Math.cos(time / 11 + i);
    }),
  );
}

export function addBubbles(engine: PhysicalEngine): void {
  const random = createRandom(2);
  const geometry = engine.createGeometry(sphere({ radius: 1, segments: 12 }));
  const { Transform } = engine.components;
  const bubbles = AIR_STONES.flatMap(([x, z]) =>
    Array.from({ length: BUBBLES_EACH }, () => ({
      x,
      z,
      start: random(),
      radius: 0.018 + 0.05 * random() ** 3,
      entity: engine.spawn({
        Mesh: { geometry, color: '#dffaff', unlit: true },
        Transparency: { opacity: 0.08 },
        Glass: { fresnelPower: 1.6 },
        Shadows: { cast: false },
      }),
    })),
  );
  animate(engine, (time) => {
    for (const { x, z, start, radius, entity } of bubbles) {
      const risen = (start + time * (0.13 + radius * 2)) % 1;
      const turn = start * 90 + risen * 14;
      Transform.position.x[entity] = x + Math.sin(turn) * (0.02 + 0.16 * risen);
      Transform.position.y[entity] = bedAt(x, z) + risen * (TANK.height - 0.08 - bedAt(x, z));
      Transform.position.z[entity] = z + Math.cos(turn * 0.8) * (0.02 + 0.16 * risen);
      Transform.scale.x[entity] = Transform.scale.z[entity] = radius * (0.6 + 0.5 * risen);
      Transform.scale.y[entity] = radius * (0.6 + 0.3 * risen);
    }
  });
}
