/**
 * In a worker
 *
 * The engine runs in a worker and draws on an OffscreenCanvas. The page only sends it the size and the time.
 */
import type { Stats } from '@pellucid/core';
import type { Request } from '../embedding/render-worker.ts';
import type { Stage } from '../gallery/stage.ts';
import { type BackEndName, backEnd, fallBack } from '../kit/back-end.ts';

export default async function (stage: Stage): Promise<Worker> {
  const worker = new Worker(new URL('../embedding/render-worker.ts', import.meta.url), { type: 'module' });
  const ask = <Answer>(request: Request, transfer: Transferable[] = []): Promise<Answer> =>
    new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = ({ message }) => reject(new Error(`The worker failed: ${message}`));
      worker.postMessage(request, transfer);
    });

  const canvas = stage.canvas.transferControlToOffscreen();
  const got = await ask<BackEndName>({ canvas, wanted: backEnd.name }, [canvas]);
  if (got !== backEnd.name) fallBack();

  let stats: Stats | undefined;
  stage.onFrame(async (dt) => {
    const { clientWidth, clientHeight } = stage.canvas;
    const [width, height] = [clientWidth, clientHeight].map((size) => Math.round(size * devicePixelRatio));
    stats = await ask<Stats>({ dt, width, height });
  });
  stage.report(() => ({ 'frames in the worker': stats?.frames ?? 0, 'draw calls': stats?.drawCalls ?? 0 }));
  return worker;
}
