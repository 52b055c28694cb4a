/**
 * A campfire in the fog
 *
 * Additive flames and sparks are sorted among alpha-blended smoke and mist. Soft edges hide where a sprite cuts into
 * the ground, and fog dims a glow where it would tint a surface.
 */
import { type Texture, createEngine, quad } from '@pellucid/core';
import { type BlendPreset, shadows, transparency } from '@pellucid/render-transparency';
import { buildCampsite } from '../art/campsite.ts';
import { flame, glow, puff } from '../art/sprites.ts';
import type { Stage } from '../gallery/stage.ts';
import { rgb } from '../kit/color.ts';
import { animate, onCircle } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { createRandom } from '../kit/random.ts';
import { addSky } from '../kit/sky.ts';

const MIST = rgb('#35507a');

interface Emitter {
  count: number;
  seconds: number;
  texture: Texture;
  blend: BlendPreset;
  /** The colours at birth and at death. */
  colors: [string, string];
  softness: number;
  /** Its place, size, opacity and roll at an age from 0 to 1. `a` and `b`, from -1 to 1, are its own. */
  at(age: number, a: number, b: number): [x: number, y: number, z: number, size: number, opacity: number, roll: number];
}

const swell = (age: number): number => Math.sin(age * Math.PI);

export default function (stage: Stage): void {
  const engine = createEngine({ canvas: stage.canvas }).use(transparency()).use(shadows());
  orbitCamera(engine, stage.canvas, {
    target: [-0.3, 1.5, 0],
    distance: 7,
    pitch: 0.03,
    minPitch: -0.1,
    span: 0.8,
    lens: { fov: 46 },
  });
  addSky(engine, { horizon: MIST, zenith: rgb('#0a1030'), sun: [-0.42, 0.3, -1], glow: rgb('#6f86b8'), stars: 1 });
  buildCampsite(engine);
  const fog = engine.spawn({ Fog: { color: MIST, start: 8 } });
  engine.spawn({ Light: { type: 'ambient', color: rgb('#222c50') } });
  engine.spawn({ Transform: { lookAt: [0.4, -0.5, 1] }, Light: { color: rgb('#24385c') } });
  const firelight = engine.spawn({
    Transform: { position: [0, 1, 0] },
    Light: { type: 'point', color: rgb('#ff8240'), range: 8 },
  });

  const [tongue, cloud, dot] = [flame(), puff(), glow()].map((picture) => engine.createTexture(picture));
  const emitters: Record<string, Emitter> = {
    flames: {
      count: 28,
      seconds: 1.1,
      texture: tongue,
      blend: 'additive',
      colors: ['#ff9626', '#e82800'],
      softness: 0.15,
      at: (t, a, b) => [
        a * 0.46 * (1 - t * 0.6),
        0.4 + t * (1.5 - Math.abs(a) * 0.7),
        b * 0.46 * (1 - t * 0.6),
        1.15 - t * 0.6,
        swell(t) * 0.5,
        a * 0.25 + Math.sin(t * 6 + b * 9) * 0.15,
      ],
    },
    smoke: {
      count: 40,
      seconds: 7,
      texture: cloud,
      blend: 'alpha',
      colors: ['#8a5a44', '#59688c'],
      softness: 0.5,
      at: (t, a, b) => [
        t * t * 2.6 + a * t * 0.7,
        1.2 + t * 4.2,
        b * t * 0.7,
        0.7 + t * 2.4,
        swell(t) * (1 - t) * 0.75,
        a * 3 + b * t * 2,
      ],
    },
    sparks: {
      count: 80,
      seconds: 2.8,
      texture: dot,
      blend: 'additive',
      colors: ['#ffe9a0', '#ff5010'],
      softness: 0,
      at: (t, a, b) => [
        t * (a * 1.5 + t) + Math.sin(t * 9 + b * 20) * 0.12,
        0.5 + t * (3 + b),
        b * t,
        0.1 - t * 0.06,
        1 - t ** 3,
        0,
      ],
    },
    halo: {
      count: 3,
      seconds: 1.3,
      texture: dot,
      blend: 'additive',
      colors: ['#ff6a1c', '#ff6a1c'],
      softness: 1,
      at: (t) => [0, 0.7, 0, 4.2, swell(t) * 0.22, 0],
    },
    mist: {
      count: 46,
      seconds: 30,
      texture: cloud,
      blend: 'alpha',
      colors: ['#5877a8', '#5877a8'],
      softness: 1.5,
      at(t, a, b) {
        const [x, y, z] = onCircle(a + t * 0.04, 10.5 + b * 3.5, 0.1);
        return [x, y, z, 4.5, swell(t) * 0.3, b * 3];
      },
    },
  };

  const random = createRandom(5);
  const geometry = engine.createGeometry(quad());
  const particles = Object.values(emitters).flatMap((emitter) =>
    Array.from({ length: emitter.count }, (_, i) => ({
      emitter,
      colors: emitter.colors.map(rgb),
      phase: i / emitter.count,
      a: random(-1, 1),
      b: random(-1, 1),
      entity: engine.spawn({
        Mesh: { geometry, texture: emitter.texture, unlit: true },
        Billboard: {},
        Transparency: { blend: emitter.blend },
      }),
    })),
  );

  const { Transform, Mesh, Billboard, Transparency, Light } = engine.components;
  const settings = { softEdges: true, fog: 0.035 };
  animate(engine, (time) => {
    Light.intensity[firelight] = 2 + 0.18 * Math.sin(time * 11) + 0.14 * Math.sin(time * 17.3);
    for (const { entity, emitter, colors, phase, a, b } of particles) {
      const age = (time / emitter.seconds + phase) % 1;
      const [x, y, z, size, opacity, roll] = emitter.at(age, a, b);
      Transform.position.x[entity] = x;
      Transform.position.y[entity] = y;
      Transform.position.z[entity] = z;
      Transform.scale.x[entity] = Transform.scale.y[entity] = size;
      Mesh.color.r[entity] = colors[0][0] * (1 - age) + colors[1][0] * age;
      Mesh.color.g[entity] = colors[0][1] * (1 - age) + colors[1][1] * age;
      Mesh.color.b[entity] = colors[0][2] * (1 - age) + colors[1][2] * age;
      Transparency.opacity[entity] = opacity;
      Billboard.roll[entity] = roll;
    }
  });

  function apply(): void {
    engine.set(fog, { Fog: { density: settings.fog } });
    for (const { entity, emitter } of particles) {
      engine.set(entity, { SoftEdges: settings.softEdges ? { distance: emitter.softness } : null });
    }
  }
  stage.gui.add(settings, 'softEdges').name('soft edges');
  stage.gui.add(settings, 'fog', 0, 0.2);
  stage.gui.onChange(apply);
  apply();
  stage.run(engine);
}
