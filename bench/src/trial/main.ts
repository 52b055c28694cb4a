// One trial: one case in one engine.
import { CASES } from '../cases.ts';
import { ENGINES } from '../engines/contestant.ts';
import { median } from '../median.ts';
import { HEIGHT, WIDTH } from '../scenes/scene.ts';
import type { Probes, TrialResult, TrialSpec } from '../types.ts';
import { countDraws } from './draw-counter.ts';
import { createFrameRunner, repeat, type FrameTime, type Quota } from './frames.ts';

const WARM_SCRIPTS: Quota = { least: 2, most: 600, budgetMs: 3000 };
const WARM_GPU: Quota = { least: 1, most: 5, budgetMs: 400 };
const TIMED: Quota = { least: 3, most: 30, budgetMs: 2500 };
const GARBAGE: Quota = { least: 1, most: 5, budgetMs: 300 };

/** Far from the pose in which the scene is built, so that an engine that fails to move something is found out. */
const PICTURE_SECONDS = 2.2;

async function runTrial(spec: TrialSpec, probes?: Probes): Promise<TrialResult> {
  const { caseName, frames, antialias = false } = spec;
  const rules = CASES[caseName];
  const [engine, setup] = spec.contestant.split(':');
  const { build } = await ENGINES[engine]();
  const draws = countDraws();
  // Kept out of the document: compositing one frame would compete with drawing the next.
  const canvas = Object.assign(document.createElement('canvas'), { width: WIDTH, height: HEIGHT });
  const scene = rules.scene();
  scene.pose(rules.still ? PICTURE_SECONDS : 0);

  const bytesBefore = await probes?.liveBytes();
  const contestant = await build({ canvas, antialias, scene, setup });
  const gl = canvas.getContext('webgl2');
  const runFrame = createFrameRunner(canvas, contestant, scene, rules);
  let seconds = 0;
  function nextFrame(): Promise<FrameTime> {
    if (!rules.still) scene.pose((seconds += 1 / 60));
    return runFrame();
  }

  // An engine may prepare its textures by drawing.
  await nextFrame();
  // Without draws, an engine whose frames are slow on the GPU still runs enough of them for the JIT to settle.
  // Linked lists size their pool by what was drawn, so WebGPU always draws.
  draws.muted = gl !== null;
  await repeat(nextFrame, WARM_SCRIPTS);
  draws.muted = false;
  await repeat(nextFrame, WARM_GPU);

  await probes?.startTiming();
  const times = await repeat(nextFrame, frames ? { least: frames, most: frames, budgetMs: 0 } : TIMED);
  const cpuTimes = await probes?.stopTiming();

  await probes?.startGarbage();
  const sampled = probes ? await repeat(nextFrame, GARBAGE) : [];
  const garbage = await probes?.stopGarbage();
  const bytesAfter = await probes?.liveBytes();

  scene.pose(PICTURE_SECONDS);
  draws.calls = 0;
  const lastFrame = runFrame();
  const picture = canvas.toDataURL();
  await lastFrame;
  if (gl?.isContextLost()) throw new Error('The WebGL context was lost.');

  return {
    picture,
    entities: scene.count,
    frames: times.length,
    mainMs: median(times.map(({ mainMs }) => mainMs)),
    meanMainMs: times.reduce((sum, { mainMs }) => sum + mainMs, 0) / times.length,
    wholeMs: median(times.map(({ wholeMs }) => wholeMs)),
    drawCalls: draws.calls,
    ...(probes && {
      cpuMs: median(cpuTimes!),
      bytes: bytesAfter! - bytesBefore!,
      garbageBytes: garbage! / sampled.length,
    }),
  };
}

window.runTrial = runTrial;
