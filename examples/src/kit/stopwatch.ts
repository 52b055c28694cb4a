const SAMPLES = 15;

/**
 * Makes a function that draws a frame and gives the median milliseconds that recent ones took, to finished pixels.
 * Only frames of the same `subject` count.
 */
export function createStopwatch(canvas: HTMLCanvasElement): (subject: string, draw: () => void) => number {
  const gl = canvas.getContext('webgl2')!;
  const pixel = new Uint8Array(4);
  let recent: number[] = [];
  let timed: string | undefined;

  /** Reading a pixel waits for the GPU, which a game would never do. */
  function nowWhenIdle(): number {
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    return performance.now();
  }

  return (subject, draw) => {
    if (subject !== timed) [timed, recent] = [subject, []];
    const start = nowWhenIdle();
    draw();
    if (recent.push(nowWhenIdle() - start) > SAMPLES) recent.shift();
    return recent.toSorted((a, b) => a - b)[(recent.length - 1) >> 1];
  };
}
