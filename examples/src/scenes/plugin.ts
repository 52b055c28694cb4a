/**
 * A plugin of your own
 *
 * embedding/outlines.ts adds a component, a system that fades it and a pass that draws it, with nothing but the
 * exports of pellucid/core/plugin.
 */
import { cylinder } from '@pellucid/core';
import { shadows, transparency } from '@pellucid/render-transparency';
import { addCarousel } from '../embedding/carousel.ts';
import { outlines } from '../embedding/outlines.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { animate } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { addStudio } from '../kit/studio.ts';

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas }))
    .use(transparency())
    .use(shadows())
    .use(outlines({ width: 3 }));
  orbitCamera(engine, stage.canvas, { target: [0, 0.8, 0], distance: 10, pitch: 0.35 });
  addStudio(engine, 'dusk');
  const pieces = addCarousel(engine);
  engine.spawn({
    Transform: { position: [0, 1.3, 0] },
    Mesh: { geometry: engine.createGeometry(cylinder({ radius: 1, height: 2.6 })), color: [0.5, 0.52, 0.6] },
  });

  // Lights up one piece after another, even behind the pillar. The plugin does the rest.
  animate(engine, (time) => {
    const piece = pieces[Math.floor(time * 3) % pieces.length];
    engine.set(piece, { Outline: { color: [1, 0.9, 0.5], strength: 1, decay: 0.7 } });
  });
  stage.run(engine);
}
