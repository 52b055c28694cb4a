/**
 * Two passes
 *
 * Sorting cannot order the faces of one mesh. A double-sided mesh therefore draws its back faces first and its front
 * faces second, which is right for anything convex. In a single pass, far faces land on top of near ones.
 */
import { type GeometryData, sphere } from '@pellucid/core';
import { shadows, transparency } from '@pellucid/render-transparency';
import { pyramidSides } from '../art/posters.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { rgb } from '../kit/color.ts';
import { angles, animate, onCircle } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { POLISHED, addStudio } from '../kit/studio.ts';

/** Four sides and no base, each with its own quarter of the texture. */
function openPyramid(): GeometryData {
  const sides = [0, 1, 2, 3];
  return {
    positions: sides.flatMap((side) => [0, 2.4, 0, ...onCircle(side / 4, 1.9), ...onCircle((side + 1) / 4, 1.9)]),
    uvs: sides.flatMap((side) => [(side + 0.5) / 4, 0, side / 4, 1, (side + 1) / 4, 1]),
  };
}

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas })).use(transparency()).use(shadows());
  addStudio(engine, 'dusk');
  orbitCamera(engine, stage.canvas, { target: [0, 1.2, 0], distance: 6.5, pitch: 0.2 });

  const settings = { passes: 'two-pass' as const, opacity: 0.8, backOpacity: 0.6 };
  const geometry = engine.createGeometry(openPyramid());
  const pyramid = engine.spawn({
    Transform: { position: [0, 0.3, 0] },
    Mesh: { geometry, texture: engine.createTexture(pyramidSides()), doubleSided: true, unlit: true },
    Transparency: settings,
  });
  engine.spawn({
    Transform: { position: [0, 1.05, 0] },
    Mesh: { geometry: engine.createGeometry(sphere({ radius: 0.36, segments: 48 })), color: rgb('#fff4d6') },
    Shading: { ...POLISHED, emissive: [0.25, 0.2, 0.1] },
  });
  animate(engine, (time) => engine.set(pyramid, { Transform: { rotation: angles(0, -70 + time * 14) } }));

  stage.gui.add(settings, 'passes', ['two-pass', 'single-pass']);
  stage.gui.add(settings, 'opacity', 0, 1).name('front opacity');
  stage.gui.add(settings, 'backOpacity', 0, 1).name('back opacity');
  stage.gui.onChange(() => engine.set(pyramid, { Transparency: settings }));
  stage.run(engine);
}
