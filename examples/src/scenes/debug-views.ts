/**
 * Debug views
 *
 * See where a frame's time goes. 'overdraw' is a heat map of how often each pixel is drawn, 'queue' colours meshes as
 * opaque, cutout or blended, and 'order' by when they are drawn.
 */
import { cylinder, sphere } from '@pellucid/core';
import { debugViews, shadows, transparency } from '@pellucid/render-transparency';
import { grass } from '../art/foliage.ts';
import { card } from '../art/plants.ts';
import { buildRobot } from '../art/robot.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { JEWELS, ramp, rgb } from '../kit/color.ts';
import { animate, onCircle } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { createRandom } from '../kit/random.ts';
import { splitStage } from '../kit/split.ts';
import { POLISHED, addStudio } from '../kit/studio.ts';

export default async function (stage: Stage): Promise<void> {
  for (const [side, { canvas, caption }] of splitStage(stage).entries()) {
    const engine = (await createEngine({ canvas })).use(transparency()).use(shadows()).use(debugViews());
    addStudio(engine);
    orbitCamera(engine, stage.element, { target: [0, 1.4, 0], distance: 7.5, span: 1 });
    buildRobot(engine, engine.spawn({ Transform: {} }));

    const random = createRandom(4);
    const shapes = [cylinder({ radius: 2.1, height: 0.06, segments: 64 }), card(), sphere()];
    const [lawn, tuft, ball] = shapes.map((shape) => engine.createGeometry(shape));
    const texture = engine.createTexture(grass());
    engine.spawn({ Mesh: { geometry: lawn, color: rgb('#628f40') } });
    for (let i = 0; i < 160; i++) {
      engine.spawn({
        Transform: { position: onCircle(random(), random(0.8, 2)), scale: random(0.35, 0.6) },
        Mesh: { geometry: tuft, texture, unlit: true },
        Billboard: { mode: 'upright' },
        Transparency: { mode: 'cutout' },
      });
    }
    const bubbles = Array.from({ length: 28 }, (_, i) =>
      engine.spawn({
        Transform: { scale: random(0.4, 0.9) },
        Mesh: { geometry: ball, color: ramp(JEWELS, i / 27), doubleSided: true },
        Shading: POLISHED,
        Transparency: { opacity: 0.25 },
        Glass: {},
      }),
    );
    animate(engine, (time) => {
      bubbles.forEach((bubble, i) => {
        engine.set(bubble, { Transform: { position: onCircle(i / 16 + time / 25, 1.6, 0.8 + i * 0.08) } });
      });
      caption.textContent = `debugView: '${engine.debugView}'`;
    });

    engine.debugView = side ? 'overdraw' : 'none';
    stage.gui.add(engine, 'debugView', ['none', 'overdraw', 'queue', 'order']).name(side ? 'second' : 'first');
    stage.run(engine);
  }
}
