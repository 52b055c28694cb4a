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

/** Gives a function that runs and times one frame, and returns only when the GPU is idle again. */
export function createFrameRunner(gl: WebGL2RenderingContext, contestant: Contestant, { count }: Scene, rules: Case) {
  const pixel = new Uint8Array(4);
  let victim = 0;

  // The profile and the garbage count find a frame's work by this function's name.
  function submitFrame(): void {
    for (let k = 0; k < (rules.churn ?? 0); k++) contestant.respawn!((victim = (victim + CHURN_STRIDE) % count));
    if (!rules.still) contestant.move();
    contestant.draw();
  }

  return (): FrameTime => {
    console.timeStamp('frame');
    const start = performance.now();
    submitFrame();
    const submitted = performance.now();
    console.timeStamp('frame');
    // `finish` does not wait in Chromium; reading a pixel does.
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    return { mainMs: submitted - start, wholeMs: performance.now() - start };
  };
}

/** Calls `frame` once a task, as a frame loop would. */
export async function repeat<Result>(frame: () => Result, { least, most, budgetMs }: Quota): Promise<Result[]> {
  const deadline = performance.now() + budgetMs;
  const results: Result[] = [];
  while (results.length < least || (results.length < most && performance.now() < deadline)) {
    await new Promise((resolve) => setTimeout(resolve));
    results.push(frame());
  }
  return results;
}
