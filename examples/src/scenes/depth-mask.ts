/**
 * The depth mask
 *
 * Transparent surfaces test depth but do not write it. Let them write, and each sphere cuts away whatever is drawn
 * behind it later: bites appear where they overlap, and far ones vanish behind near ones if they are not sorted.
 */
import { sphere } from '@pellucid/core';
import { shadows, transparency } from '@pellucid/render-transparency';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { JEWELS } from '../kit/color.ts';
import { animate, onCircle } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { POLISHED, addStudio } from '../kit/studio.ts';

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas })).use(transparency()).use(shadows());
  addStudio(engine);
  orbitCamera(engine, stage.canvas, { target: [0, 1.1, 0], distance: 6 });

  const geometry = engine.createGeometry(sphere({ radius: 1, segments: 96 }));
  const spheres = [JEWELS[3], JEWELS[1], JEWELS[0]].map((color) =>
    engine.spawn({ Mesh: { geometry, color }, Shading: POLISHED, Transparency: { opacity: 0.5 }, Glass: {} }),
  );
  animate(engine, (time) => {
    spheres.forEach((entity, i) => {
      const position = onCircle(0.1 - i / 3 + time / 30, 0.62, 1.3 + 0.12 * Math.sin(time + i * 2));
      engine.set(entity, { Transform: { position } });
    });
  });

  const settings = { depthWrite: false, opacity: 0.5 };
  stage.gui.add(settings, 'depthWrite').name('write depth');
  stage.gui.add(settings, 'opacity', 0, 1);
  stage.gui.add(engine.transparency, 'sortBy', { on: 'auto', off: 'none' }).name('sorting');
  stage.gui.onChange(() => spheres.forEach((entity) => engine.set(entity, { Transparency: settings })));
  stage.run(engine);
}
