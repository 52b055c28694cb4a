// Runs in a worker, where there is no document. The page sends the canvas once, and then asks for each frame.
import { shadows, transparency } from '@pellucid/render-transparency';
import { type BackEndName, backEnd, createEngine } from '../kit/back-end.ts';
import type { ShadowedEngine } from '../kit/shadowed-engine.ts';
import { addStudio } from '../kit/studio.ts';
import { addCarousel } from './carousel.ts';

export type Request = { canvas: OffscreenCanvas; wanted: BackEndName } | { dt: number; width: number; height: number };

let engine: ShadowedEngine;

/** Answers with the back end that it got. */
async function setUp(canvas: OffscreenCanvas, wanted: BackEndName): Promise<void> {
  backEnd.name = wanted;
  engine = (await createEngine({ canvas })).use(transparency()).use(shadows());
  engine.spawn({ Transform: { position: [0, 4.5, 10], lookAt: [0, 0.5, 0] }, Camera: { fov: 40 } });
  addStudio(engine);
  addCarousel(engine);
  postMessage(backEnd.name);
}

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  if ('canvas' in data) return void setUp(data.canvas, data.wanted).catch(reportError);
  const { dt, width, height } = data;
  // An OffscreenCanvas has no CSS size for the engine to follow.
  if (width !== engine.canvas.width || height !== engine.canvas.height) Object.assign(engine.canvas, { width, height });
  engine.step(dt);
  postMessage(engine.stats);
});
