import type { CameraView } from '../camera/cameras.ts';
import type { View } from '../camera/view.ts';
import type { Target } from '../gpu/framebuffers.ts';
import type { Destinations } from './destinations.ts';
import type { OwnPainter, Painter } from './painter.ts';
import type { Scratch } from './scratch.ts';

/** Every camera runs its passes phase by phase. */
export const PHASES = ['setup', 'opaque', 'cutout', 'transparent', 'overlay'] as const;

export type Phase = (typeof PHASES)[number];
export type Pass = (painter: Painter, view: View) => void;

/** Called when the GPU has no memory for a pass's working image. If it returns true, the pass will do with less, and is run again. */
export type StepDown = (view: View) => boolean;

export interface PassEntry {
  phase: Phase;
  pass: Pass;
  stepDown: StepDown | undefined;
}

export interface PassParts {
  painter: OwnPainter;
  scratch: Scratch;
  destinations: Destinations;
}

/**
 * Runs the passes of all cameras, and shows their pictures. If memory runs out, the pass or else the picture steps down,
 * and all starts again, so that nothing half drawn shows. A host's framebuffer cannot start again, but its pass can.
 */
export function runPasses(
  { painter, scratch, destinations }: PassParts,
  views: CameraView[],
  passes: PassEntry[],
): void {
  let running: PassEntry | undefined;
  let seen: View;
  let isInHost = false;

  const stepPassDown = (): boolean | undefined => running?.stepDown?.(seen);

  function drawView(view: View, picture: Target): void {
    isInHost = 'foreign' in picture;
    seen = view;
    const run = (): void => {
      painter.begin(view, picture);
      running!.pass(painter, view);
    };
    for (running of passes) scratch.attempt(run, () => isInHost && stepPassDown());
    running = undefined;
  }

  function drawAll(): void {
    running = undefined;
    destinations.beginFrame();
    for (const view of views) {
      const isLast = views.findLast(({ target }) => target === view.target) === view;
      destinations.open(view, isLast, (picture) => drawView(view, picture));
      if (view.target) destinations.present(view.target, isLast);
    }
    destinations.present(0, true);
  }

  try {
    scratch.attempt(drawAll, (refused) => !isInHost && (stepPassDown() || destinations.stepDown(refused)));
  } catch (error) {
    destinations.present(0, true);
    throw error;
  }
}
