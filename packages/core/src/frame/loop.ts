export interface Loop {
  start(): void;
  stop(): void;
}

/** After a pause, as in a hidden tab, the game takes one step of at most this many seconds, not a leap. */
const MAX_DT = 0.1;

/** Runs `frame` on every animation frame. An error is reported once, however many frames raise it. */
export function createLoop(frame: (dt: number) => Error[]): Loop {
  const reported = new Set<string>();
  let request: number | undefined;
  let lastTime: number | undefined;

  function tick(time: number): void {
    request = requestAnimationFrame(tick);
    const dt = Math.min((time - (lastTime ?? time)) / 1000, MAX_DT);
    lastTime = time;
    for (const error of frame(dt)) {
      if (reported.has(error.message) || reported.size >= 100) continue;
      reported.add(error.message);
      reportError(error);
    }
  }

  return {
    start() {
      request ??= requestAnimationFrame(tick);
    },
    stop() {
      if (request !== undefined) cancelAnimationFrame(request);
      request = lastTime = undefined;
    },
  };
}
