/**
 * A campfire in the fog
 *
 * Additive flames and sparks are sorted among alpha-blended smoke and mist. Soft edges hide where a sprite cuts into
 * the ground, and fog dims a glow where it would tint a surface.
 */
import { quad } from '@pellucid/core';
import { shadows, transparency } from '@pellucid/render-transparency';
import { buildCampsite } from '../art/campsite.ts';
import { EMITTERS } from '../art/fire.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { rgb } from '../kit/color.ts';
import { animate } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { createRandom } from '../kit/random.ts';
import { addSky } from '../kit/sky.ts';

const MIST = rgb('#35507a');

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas }))
    .use(transparency({ technique: 'exact' }))
    .use(shadows());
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

  const random = createRandom(5);
  const geometry = engine.createGeometry(quad());
  const particles = Object.values(EMITTERS).flatMap((emitter) => {
    const texture = engine.createTexture(emitter.picture());
    return Array.from({ length: emitter.count }, (_, i) => ({
      emitter,
      colors: emitter.colors.map(rgb),
      phase: i / emitter.count,
      a: random(-1, 1),
      b: random(-1, 1),
      entity: engine.spawn({
        Mesh: { geometry, texture, unlit: true },
        Billboard: {},
        Transparency: { blend: emitter.blend },
      }),
    }));
  });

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
