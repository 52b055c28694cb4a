/**
 * Two engines
 *
 * Each has its own canvas, world and resources, and they share nothing. Drag either. The first sorts whole meshes, and
 * the second is exact where they cross.
 */
import { type TechniqueName, shadows, transparency } from '@pellucid/render-transparency';
import { addLotus } from '../art/lotus.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { splitStage } from '../kit/split.ts';
import { addStudio } from '../kit/studio.ts';

export default async function (stage: Stage): Promise<void> {
  for (const [side, { canvas, caption }] of splitStage(stage).entries()) {
    const technique: TechniqueName = side ? 'exact' : 'sorted';
    const engine = (await createEngine({ canvas })).use(transparency({ technique })).use(shadows());
    orbitCamera(engine, canvas, { target: [0, 1, 0], distance: 6.4, pitch: 0.4, span: 0.85 });
    addStudio(engine, side ? 'dusk' : 'dawn');
    addLotus(engine);
    caption.textContent = technique;
    stage.run(engine);
  }
}
