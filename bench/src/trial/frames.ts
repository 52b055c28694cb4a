import type { Case } from '../cases.ts';
import type { Contestant } from '../engines/contestant.ts';
import type { Scene } from '../scenes/scene.ts';

export interface FrameTime {
  mainMs: number;
  wholeMs: number;
}

export interface Quota {
  least: number;
  most: number;
  /** Past the least, frames stop when this much time has gone. */
  budgetMs: number;
}

/** A prime stride scatters the removals over the whole scene. */
const CHURN_STRIDE = 7919;

function waiterFor(canvas: HTMLCanvasElement): () => Promise<unknown> | void {
  const gl = canvas.getContext('webgl2');
  if (!gl) {
    const { device } = (canvas.getContext('webgpu') as GPUCanvasContext).getConfiguration()!;
    return () => device.queue.onSubmittedWorkDone();
  }
  const pixel = new Uint8Array(4);
  // `finish` does not wait in Chromium; reading a pixel does.
  return () => gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
}

/** Gives a function that runs and times one frame, and resolves only when the GPU is idle again. */
export function createFrameRunner(canvas: HTMLCanvasElement, contestant: Contestant, { count }: Scene, rules: Case) {
  const waitForGpu = waiterFor(canvas);
  const victims = new Uint32Array(rules.churn ?? 0);
  let victim = 0;

  // The profile and the garbage count find a frame's work by the names of these two functions.
  function submitFrame(): void {
    if (rules.churn) contestant.respawn!(victims);
    if (!rules.still) contestant.move();
    contestant.draw();
  }

  return async function timeFrame(): Promise<FrameTime> {
    for (let k = 0; k < victims.length; k++) victims[k] = victim = (victim + CHURN_STRIDE) % count;
    console.timeStamp('frame');
    const start = performance.now();
    submitFrame();
    const submitted = performance.now();
    console.timeStamp('frame');
    await waitForGpu();
    return { mainMs: submitted - start, wholeMs: performance.now() - start };
  };
}

/** Calls `frame` once a task, as a frame loop would. */
export async function repeat<Result>(
  frame: () => Promise<Result>,
  { least, most, budgetMs }: Quota,
): Promise<Result[]> {
  const deadline = performance.now() + budgetMs;
  const results: Result[] = [];
  while (results.length < least || (results.length < most && performance.now() < deadline)) {
    await new Promise((resolve) => setTimeout(resolve));
    results.push(await frame());
  }
  return results;
}
