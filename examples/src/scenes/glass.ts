/**
 * Fresnel glass
 *
 * Plain opacity dims everything alike, so clear things vanish. With Glass, a surface turns solid where it is seen edge
 * on, and its highlights stay bright however clear it is.
 */
import { sphere, torusKnot } from '@pellucid/core';
import { shadows, transparency } from '@pellucid/render-transparency';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { JEWELS, mix, ramp, rgb } from '../kit/color.ts';
import { angles, animate, onCircle } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { createRandom } from '../kit/random.ts';
import { addStudio } from '../kit/studio.ts';

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas })).use(transparency()).use(shadows());
  addStudio(engine, 'dusk');
  orbitCamera(engine, stage.canvas, { target: [0, 1.6, 0], distance: 7.5, pitch: 0.1 });
  JEWELS.forEach((color, i) => {
    const position = onCircle(i / 5 + 0.1, 5, 2 + (i % 3) * 1.5);
    engine.spawn({ Transform: { position }, Light: { type: 'point', color, intensity: 0.6, range: 12 } });
  });
  const knot = engine.spawn({
    Transform: { position: [0, 1.6, 0] },
    Mesh: { geometry: engine.createGeometry(torusKnot({ radius: 0.48, sides: 24 })), color: rgb('#ffb648') },
    Shading: { specular: 1, shininess: 50 },
  });

  const random = createRandom(12);
  const geometry = engine.createGeometry(sphere({ radius: 1, segments: 48 }));
  const spawnBubble = (scale: number, color: number[]): number =>
    engine.spawn({
      Transform: { position: [0, 1.6, 0], scale },
      Mesh: { geometry, color: mix(color, [1, 1, 1], 0.4), doubleSided: true },
      Shading: { specular: 2.5, shininess: 260, emissive: mix(color, [0, 0, 0], 0.7) },
    });
  const globe = spawnBubble(1.3, JEWELS[3]);
  const bubbles = Array.from({ length: 22 }, () => spawnBubble(random(0.12, 0.42), ramp(JEWELS, random())));
  animate(engine, (time) => {
    engine.set(knot, { Transform: { rotation: angles(time * 9, time * 20) } });
    bubbles.forEach((bubble, i) => {
      const position = onCircle(i * 0.382 + time / 70, 2 + (i % 4) * 0.5, 1.8 + 1.25 * Math.sin(i * 1.9 + time * 0.3));
      engine.set(bubble, { Transform: { position } });
    });
  });

  const clear = { opacity: 0.05 };
  const glass = { fresnel: 0.9, fresnelPower: 3, highlights: 1 };
  function apply(): void {
    for (const entity of [globe, ...bubbles]) engine.set(entity, { Transparency: clear, Glass: glass });
  }
  stage.gui.add(clear, 'opacity', 0, 1);
  stage.gui.add(glass, 'fresnel', 0, 1);
  stage.gui.add(glass, 'fresnelPower', 0.5, 8).name('rim thinness');
  stage.gui.add(glass, 'highlights', 0, 1);
  stage.gui.onChange(apply);
  apply();
  stage.run(engine);
}
