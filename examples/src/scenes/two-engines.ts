/**
 * Two engines
 *
 * Each has its own canvas, world and resources, and they share nothing. Drag either. The left sorts whole meshes, and
 * the right is exact where they cross.
 */
import { createEngine, quad } from '@pellucid/core';
import { type TechniqueName, transparency } from '@pellucid/render-transparency';
import type { Stage } from '../gallery/stage.ts';
import { JEWELS } from '../kit/color.ts';
import { angles } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';

export default function (stage: Stage): void {
  function addEngine(canvas: HTMLCanvasElement, technique: TechniqueName, clearColor: number[]): void {
    canvas.style.cssText = 'float: left; width: 50%; height: 100%';
    const engine = createEngine({ canvas, clearColor }).use(transparency({ technique }));
    orbitCamera(engine, canvas, { distance: 6, pitch: 0.5 });
    const geometry = engine.createGeometry(quad({ width: 3, height: 2 }));
    for (let i = 0; i < 3; i++) {
      engine.spawn({
        Transform: { rotation: angles(0, 17 + i * 60) },
        Mesh: { geometry, color: JEWELS[[0, 1, 3][i]], unlit: true, doubleSided: true },
        Transparency: { opacity: 0.7 },
      });
    }
    stage.run(engine);
  }

  addEngine(stage.canvas, 'sorted', [0.07, 0.08, 0.13]);
  addEngine(stage.element.appendChild(document.createElement('canvas')), 'exact', [0.12, 0.13, 0.2]);
}
