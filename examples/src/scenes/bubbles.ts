/**
 * Soap bubbles
 *
 * Each is a film with air on both sides, whose colours come from its thickness and drain away until it pops. Clear thin
 * glass needs no copy of the picture, so sorted bubbles share one draw however deep they lie. Click one to pop it.
 */
import { picking, sphere } from '@pellucid/core';
import { physical } from '@pellucid/render-physical';
import { transparency } from '@pellucid/render-transparency';
import { panorama } from '../art/panorama.ts';
import { garden, swirls } from '../art/soap.ts';
import { createSpray } from '../art/spray.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { TURN, animate } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { createRandom } from '../kit/random.ts';

const MOST_BUBBLES = 200;

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas, hdr: true, linearBlending: true }))
    .use(transparency())
    .use(physical())
    .use(picking());
  const { camera } = orbitCamera(engine, stage.canvas, { distance: 9, pitch: 0, minPitch: -0.6, span: 0.6 });
  engine.set(camera, { ToneMapping: {}, Bloom: { strength: 0.25 } });
  engine.spawn({ Environment: { map: await engine.loadEnvironment(panorama(1024, garden())), background: true } });

  const random = createRandom(3);
  const geometry = engine.createGeometry(sphere({ radius: 1, segments: 32 }));
  const thicknessMap = engine.createTexture(swirls(), { wrap: ['repeat', 'clamp'] });
  const blow = (time: number) => ({
    born: time,
    pops: time + random(9, 20),
    from: [random(-6.5, 3.5), random(-4, 2), random(-6, 3)],
    radius: 0.14 + 0.9 * random() ** 3,
    phase: random(0, TURN),
  });
  const bubbles = Array.from({ length: MOST_BUBBLES }, () => ({
    ...blow(random(-8, -1)),
    entity: engine.spawn({
      Mesh: { geometry, doubleSided: true },
      Physical: { roughness: 0 },
      // Air under the film, which alone reflects.
      Transmission: { ior: 1 },
      Iridescence: { ior: 1.33, thicknessMap },
    }),
  }));

  const { Transform, Mesh, Iridescence } = engine.components;
  const settings = { count: 60, film: 750, wobble: 1 };
  const spray = createSpray(engine);
  animate(engine, (time) => {
    bubbles.forEach((bubble, i) => {
      const { entity } = bubble;
      if (time > bubble.pops) {
        if (Mesh.visible[entity]) spray(Array.from(engine.worldMatrix(entity)).slice(12, 15), bubble.radius);
        Object.assign(bubble, blow(time));
      }
      const { born, from, radius, phase } = bubble;
      const age = time - born;
      const size = radius * (1.01 - Math.exp(-age * 2.5));
      const wobble = settings.wobble * radius * (0.03 + 0.1 * Math.exp(-age / 2));
      Transform.position.x[entity] = from[0] + age * 0.24 + 0.3 * Math.sin(age * 0.5 + phase);
      Transform.position.y[entity] = from[1] + age * 0.16 + 0.2 * Math.sin(age * 0.7 + phase * 2);
      Transform.position.z[entity] = from[2] + 0.3 * Math.cos(age * 0.4 + phase);
      Transform.scale.x[entity] = size * (1 + wobble * Math.sin(age * 4 + phase));
      Transform.scale.y[entity] = size * (1 - wobble * Math.sin(age * 4 + phase));
      Transform.scale.z[entity] = size * (1 + wobble * Math.cos(age * 3));
      Iridescence.thickness[entity] = settings.film * (1 - age / 36);
      Iridescence.thicknessMap.offsetX[entity] = phase + age * 0.04;
      Mesh.visible[entity] = Number(i < settings.count);
    });
  });

  stage.canvas.addEventListener('click', async ({ offsetX, offsetY }) => {
    const hit = await engine.pickAsync(offsetX, offsetY);
    const bubble = bubbles.find(({ entity }) => entity === hit?.entity);
    if (bubble) bubble.pops = 0;
  });

  stage.gui.add(engine.transparency, 'technique', stage.techniques(['sorted', 'weighted', 'exact']));
  stage.gui.add(settings, 'count', 1, MOST_BUBBLES, 1).name('bubbles');
  stage.gui.add(settings, 'film', 150, 1500).name('film (nm)');
  stage.gui.add(settings, 'wobble', 0, 3);
  stage.run(engine);
}
