// Draws the same scene on whatever canvas it is given, in the page or in a worker.
import { createEngine, picking, quad } from '@pellucid/core';
import { transparency } from '@pellucid/render-transparency';

export async function showPanes(canvas, technique, png) {
  const engine = createEngine({ canvas }).use(transparency({ technique })).use(picking());
  const geometry = engine.createGeometry(quad({ width: 2, height: 2 }));
  const texture = await engine.loadTexture(png);
  engine.spawn({ Camera: { fov: 90 } });
  engine.spawn({
    Transform: { position: [0, 0, -2] },
    Mesh: { geometry, texture, unlit: true },
    Transparency: { opacity: 0.5 },
  });
  engine.spawn({
    Transform: { position: [1, 1, -3], lookAt: [0, 0, -9] },
    Mesh: { geometry, color: [0, 0, 1] },
    Transparency: { opacity: 0.5 },
  });
  return engine;
}

if (typeof document === 'undefined') {
  addEventListener('message', async ({ data: { canvas, technique, png } }) => {
    const engine = await showPanes(canvas, technique, png).catch(reportError);
    engine.addSystem('update', () => {
      if (engine.stats.frames < 2) return;
      engine.stop();
      // After this frame has been drawn.
      queueMicrotask(() => {
        const bitmap = canvas.transferToImageBitmap();
        postMessage({ bitmap, picked: engine.pick(20, 44)?.entity }, { transfer: [bitmap] });
      });
    });
    engine.start();
  });
}
