import type { Transfer } from '../files/download.ts';

/** Runs a task for each item at once, as the stage of the load that ends at the fraction `end`. */
export type RunStage = <Item, Result>(
  end: number,
  items: Item[],
  task: (item: Item, transfer: Transfer) => Promise<Result>,
) => Promise<Result[]>;

/** Settles as `work` does, or at once on an abort: decoders and file reads cannot be interrupted. */
function unlessAborted<Result>(signal: AbortSignal, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** Turns the stages of a load into one fraction that only rises. */
export function createProgress(signal: AbortSignal, onProgress?: (fraction: number) => void): RunStage {
  let reported = 0;
  function report(fraction: number): void {
    if (fraction <= reported || signal.aborted) return;
    reported = fraction;
    onProgress?.(fraction);
  }

  return async (end, items, task) => {
    signal.throwIfAborted();
    const start = reported;
    let done = 0;
    const tasks = items.map(async (item) => {
      let share = 0;
      const onBytes = (loaded: number, total: number): void => {
        // A compressed response outgrows its stated length.
        const next = total > 0 ? Math.min(loaded / total, 1) : 0;
        done += next - share;
        share = next;
        report(Math.min(start + ((end - start) * done) / items.length, end));
      };
      const result = await task(item, { signal, onBytes });
      onBytes(1, 1);
      return result;
    });
    const results = await unlessAborted(signal, Promise.all(tasks));
    report(end);
    signal.throwIfAborted();
    return results;
  };
}
