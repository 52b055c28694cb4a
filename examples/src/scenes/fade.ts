/**
 * Fading as one
 *
 * Give every part of a character an opacity, and its insides show. One Fade on the root fades the whole hierarchy as a
 * single thing.
 */
import { shadows, transparency } from '@pellucid/render-transparency';
import { buildRobot } from '../art/robot.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { addLabel } from '../kit/label.ts';
import { angles, animate } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { addStudio } from '../kit/studio.ts';

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas })).use(transparency()).use(shadows());
  addStudio(engine);
  orbitCamera(engine, stage.canvas, { target: [0, 1.45, 0], distance: 7, pitch: 0.12 });

  const [left, right] = [-1.35, 1.35].map((x) =>
    engine.spawn({ Transform: { position: [x, 0, 0], rotation: angles(0, -x * 14) } }),
  );
  const parts = buildRobot(engine, left);
  buildRobot(engine, right);
  addLabel(engine, 'part by part', [-1.2, 0.12, 1.1]);
  addLabel(engine, 'Fade', [1.2, 0.12, 1.1]);

  const settings = { opacity: 0.55, pulse: true };
  animate(engine, (time) => {
    if (settings.pulse) settings.opacity = 0.55 + 0.45 * Math.sin(time * 0.8);
    const { opacity } = settings;
    for (const part of parts) engine.set(part, { Transparency: { opacity } });
    engine.set(right, { Fade: { opacity } });
  });

  const pulse = stage.gui.add(settings, 'pulse');
  const slider = stage.gui.add(settings, 'opacity', 0, 1).decimals(2).listen();
  slider.onChange(() => pulse.setValue(false));
  stage.run(engine);
}
