/**
 * The depth mask
 *
 * A transparent surface that writes depth hides whatever is drawn behind it later.
 */
import { createEngine, sphere } from '@pellucid/core';
import { transparency } from '@pellucid/render-transparency';
import type { Stage } from '../gallery/stage.ts';
import { orbitCamera } from '../kit/orbit.ts';

export default function (stage: Stage): void {
  const engine = createEngine({ canvas: stage.canvas }).use(transparency());
  orbitCamera(engine, stage.canvas);
  const geometry = engine.createGeometry(sphere());
  const spheres = [0, 1, 2].map((i) =>
    engine.spawn({
      Transform: { position: [i - 1, 0, 0], scale: 2 },
      Mesh: { geometry, color: [i / 2, 0.5, 1 - i / 2] },
      Transparency: { opacity: 0.5 },
    }),
  );
  stage.gui.add({ depthWrite: false }, 'depthWrite').onChange((depthWrite: boolean) => {
    for (const entity of spheres) engine.set(entity, { Transparency: { depthWrite } });
  });
  stage.run(engine);
}
