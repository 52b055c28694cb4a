/**
 * Windows and grass
 *
 * Blended windows must be drawn from far to near: turn sorting off, and far frames show over near ones. The grass is
 * cut out, so it writes depth and needs no order.
 */
import { cylinder } from '@pellucid/core';
import { shadows, transparency } from '@pellucid/render-transparency';
import { flowers, grass } from '../art/foliage.ts';
import { card } from '../art/plants.ts';
import { windowPane } from '../art/sprites.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { JEWELS, rgb } from '../kit/color.ts';
import { angles, onCircle } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { createRandom } from '../kit/random.ts';
import { addStudio } from '../kit/studio.ts';

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas })).use(transparency()).use(shadows());
  addStudio(engine);
  orbitCamera(engine, stage.canvas, { target: [0, 0.9, 0], distance: 7.6, pitch: 0.2 });
  const lawn = engine.createGeometry(cylinder({ radius: 3, height: 0.1, segments: 96 }));
  engine.spawn({ Mesh: { geometry: lawn, color: rgb('#628f40') } });

  const geometry = engine.createGeometry(card());
  const pane = engine.createTexture(windowPane());
  // Spawned from near to far, which is the worst order to draw them in.
  const windows = JEWELS.map((color, i) =>
    engine.spawn({
      Transform: { position: [(i - 2) * 0.72, 0, (2 - i) * 0.75], scale: [1.5, 2.3, 1] },
      Mesh: { geometry, texture: pane, color, unlit: true, doubleSided: true },
      Transparency: {},
    }),
  );

  const random = createRandom(1);
  const [blades, daisies] = [grass(), flowers('#fff', '#ffc531')].map((picture) => engine.createTexture(picture));
  for (let i = 0; i < 900; i++) {
    const position = onCircle(random(), Math.sqrt(random()) * 2.85, 0.04);
    engine.spawn({
      Transform: { position, rotation: angles(0, random(-70, 70)), scale: random(0.25, 0.55) },
      Mesh: { geometry, texture: i % 9 ? blades : daisies, unlit: true, doubleSided: true },
      Transparency: { mode: 'cutout' },
    });
  }

  const settings = { sorting: true, depthWrite: false };
  stage.gui.add(settings, 'sorting');
  stage.gui.add(settings, 'depthWrite').name('write depth');
  stage.gui.onChange(() => {
    engine.transparency.sortBy = settings.sorting ? 'auto' : 'none';
    for (const entity of windows) engine.set(entity, { Transparency: { depthWrite: settings.depthWrite } });
  });
  stage.run(engine);
}
