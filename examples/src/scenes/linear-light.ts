/**
 * Linear light
 *
 * By default colours blend as sRGB numbers, as they do in CSS, and go muddy where opposite hues meet. Blended in linear
 * light, they mix as lamps do.
 */
import { quad } from '@pellucid/core';
import { transparency } from '@pellucid/render-transparency';
import { softDisc } from '../art/sprites.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { rgb } from '../kit/color.ts';
import { TURN, animate } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { splitStage } from '../kit/split.ts';

const COLORS = ['#ff1744', '#00e676', '#d500f9', '#ffd600', '#2040ff', '#ff6d00', '#00e5ff'].map(rgb);

export default async function (stage: Stage): Promise<void> {
  const settings = { opacity: 0.9 };
  stage.gui.add(settings, 'opacity', 0, 1);

  for (const [side, { canvas, caption }] of splitStage(stage).entries()) {
    const linearBlending = side === 1;
    caption.textContent = `linearBlending: ${linearBlending}`;
    const engine = (await createEngine({ canvas, linearBlending, clearColor: rgb('#10122b') })).use(transparency());
    orbitCamera(engine, stage.element, { distance: 7.5, pitch: 0, minPitch: -1.5, span: 1 });

    const geometry = engine.createGeometry(quad({ width: 2.7, height: 2.7 }));
    const texture = engine.createTexture(softDisc());
    const discs = COLORS.map((color) =>
      engine.spawn({ Mesh: { geometry, texture, color, unlit: true }, Billboard: {} }),
    );
    animate(engine, (time) => {
      discs.forEach((disc, order) => {
        const angle = (order / discs.length + time / 50) * TURN;
        const position = [Math.sin(angle) * 1.25, Math.cos(angle) * 1.25, 0];
        engine.set(disc, { Transform: { position }, Transparency: { ...settings, order } });
      });
    });
    stage.run(engine);
  }
}
