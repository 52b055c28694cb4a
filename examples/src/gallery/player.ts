import GUI from 'lil-gui';
import { backEnd } from '../kit/back-end.ts';
import { byId, element } from './dom.ts';
import type { Readings, Stage } from './stage.ts';

export interface Player {
  readonly stage: Stage;
  /** Runs one frame, and waits for any promises that the scene's callbacks return. */
  step(dt: number): Promise<void>;
  showStats(): void;
  play(): void;
}

/** After a pause, as in a hidden tab, a scene takes one step of at most this many seconds. */
const MAX_DT = 0.1;
const STATS_INTERVAL_MS = 500;

export function createPlayer(): Player {
  const callbacks: ((dt: number) => unknown)[] = [];
  const readers: (() => Readings)[] = [];
  const engines: Parameters<Stage['run']>[0][] = [];
  const gui = new GUI({ container: byId('controls') });
  if (matchMedia('(max-width: 760px)').matches) gui.close();

  const stage: Stage = {
    canvas: byId('stage').querySelector('canvas')!,
    element: byId('stage'),
    gui,
    techniques: (names) => [...names, ...(backEnd.name === 'webgpu' ? ['linked-list'] : [])],
    run(engine) {
      engines.push(engine);
      callbacks.push((dt) => engine.step(dt));
    },
    onFrame: (callback) => void callbacks.push(callback),
    report: (read) => void readers.push(read),
    say: (textContent, className = 'note') => void Object.assign(byId('message'), { textContent, className }),
  };

  const total = (key: 'frameMs' | 'drawCalls' | 'visible' | 'triangles'): number =>
    engines.reduce((sum, { stats }) => sum + stats[key], 0);

  function showStats(readings: Readings = {}): void {
    if (engines.length > 0) {
      readings['ms CPU'] = total('frameMs').toFixed(1);
      readings['draw calls'] = total('drawCalls');
      readings.meshes = total('visible');
      readings.triangles = total('triangles');
    }
    for (const read of readers) Object.assign(readings, read());
    const rows = Object.entries(readings).map(([name, value]) =>
      element('div', {}, element('dt', {}, name), element('dd', {}, value.toLocaleString('en'))),
    );
    byId('stats').replaceChildren(...rows);
  }

  async function step(dt: number): Promise<void> {
    for (const callback of callbacks) await callback(dt);
  }

  function play(): void {
    let last = performance.now();
    let countedSince = last;
    let frames = 0;
    requestAnimationFrame(async function tick(now) {
      await step(Math.min(Math.max(now - last, 0) / 1000, MAX_DT));
      last = now;
      frames++;
      if (now - countedSince > STATS_INTERVAL_MS) {
        showStats({ fps: Math.round((frames * 1000) / (now - countedSince)) });
        [countedSince, frames] = [now, 0];
      }
      // Last, so that a frame that throws is not repeated.
      requestAnimationFrame(tick);
    });
  }

  return { stage, step, showStats, play };
}
