const SAMPLES = 15;

/** Makes a function that waits until the GPU has drawn all that it was given, which a game would never do. */
function createWaiter(canvas: HTMLCanvasElement): () => unknown {
  const gl = canvas.getContext('webgl2');
  const pixel = new Uint8Array(4);
  if (gl) return () => gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  const context = canvas.getContext('webgpu') as GPUCanvasContext;
  return () => context.getConfiguration()?.device.queue.onSubmittedWorkDone();
}

/**
 * Makes a function that draws a frame and gives the median milliseconds that recent ones took, to finished pixels.
 * Only frames of the same `subject` count.
 */
export function createStopwatch(canvas: HTMLCanvasElement): (subject: string, draw: () => void) => Promise<number> {
  const waitForGpu = createWaiter(canvas);
  let recent: number[] = [];
  let timed: string | undefined;

  return async (subject, draw) => {
    if (subject !== timed) [timed, recent] = [subject, []];
    await waitForGpu();
    const start = performance.now();
    draw();
    await waitForGpu();
    if (recent.push(performance.now() - start) > SAMPLES) recent.shift();
    return recent.toSorted((a, b) => a - b)[(recent.length - 1) >> 1];
  };
}
