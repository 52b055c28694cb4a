/**
 * Concave meshes
 *
 * A knot overlaps itself, so two passes leave some strands in the wrong order. 'nearest' blends only the closest
 * surface; 'five-pass' keeps the far strands, and lets the near ones prevail.
 */
import { torusKnot } from '@pellucid/core';
import { shadows, transparency } from '@pellucid/render-transparency';
import { rainbow } from '../art/rainbow.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { addLabel } from '../kit/label.ts';
import { angles, animate } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { POLISHED, addStudio } from '../kit/studio.ts';

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas })).use(transparency()).use(shadows());
  addStudio(engine);
  orbitCamera(engine, stage.canvas, { target: [0, 1.3, 0], distance: 15, pitch: 0.18, lens: { fov: 22 }, span: 1.6 });

  const geometry = engine.createGeometry(rainbow(torusKnot({ radius: 0.68, tube: 0.24, segments: 200, sides: 24 })));
  const knots = (['two-pass', 'nearest', 'five-pass'] as const).map((passes, i) => {
    addLabel(engine, passes, [(i - 1) * 2.7, 0.15, 1.6]);
    return engine.spawn({
      Transform: { position: [(i - 1) * 2.7, 1.5, 0] },
      Mesh: { geometry, doubleSided: true },
      Shading: POLISHED,
      Transparency: { opacity: 0.6, passes },
    });
  });
  animate(engine, (time) => {
    for (const knot of knots) engine.set(knot, { Transform: { rotation: angles(15, 25 + time * 12) } });
  });

  stage.gui.add({ opacity: 0.6 }, 'opacity', 0, 1).onChange((opacity: number) => {
    for (const knot of knots) engine.set(knot, { Transparency: { opacity } });
  });
  stage.run(engine);
}
