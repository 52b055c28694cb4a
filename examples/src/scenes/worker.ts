/**
 * In a worker
 *
 * The engine runs in a worker and draws on an OffscreenCanvas. The page only sends it the size and the time.
 */
import type { Stats } from '@pellucid/core';
import type { Request } from '../embedding/render-worker.ts';
import type { Stage } from '../gallery/stage.ts';

export default function (stage: Stage): Worker {
  const worker = new Worker(new URL('../embedding/render-worker.ts', import.meta.url), { type: 'module' });
  const canvas = stage.canvas.transferControlToOffscreen();
  worker.postMessage({ canvas } satisfies Request, [canvas]);

  const ask = (request: Request): Promise<Stats> =>
    new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = ({ message }) => reject(new Error(`The worker failed: ${message}`));
      worker.postMessage(request);
    });

  let stats: Stats | undefined;
  stage.onFrame(async (dt) => {
    const { clientWidth, clientHeight } = stage.canvas;
    const [width, height] = [clientWidth, clientHeight].map((size) => Math.round(size * devicePixelRatio));
    stats = await ask({ dt, width, height });
  });
  stage.report(() => ({ 'frames in the worker': stats?.frames ?? 0, 'draw calls': stats?.drawCalls ?? 0 }));
  return worker;
}
