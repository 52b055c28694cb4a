import type { CameraView } from '../camera/cameras.ts';
import type { Attachments, Target } from '../gpu/framebuffers.ts';
import type { Image } from '../gpu/images.ts';
import type { View } from '../scene/view.ts';
import { type InnerViewParts, drawInnerViews } from './inner-views.ts';
import type { Painter } from './painter.ts';

/** Every camera runs its passes phase by phase. */
export const PHASES = ['setup', 'opaque', 'cutout', 'transparent', 'post', 'overlay'] as const;

export type Phase = (typeof PHASES)[number];
export type Pass = (painter: Painter, view: View) => void;

/** Called when the GPU has no memory for a pass's working image. If it returns true, the pass will do with less, and is run again. */
export type StepDown = (view: View) => boolean;

/** Given to a pass after which nothing draws in the picture. It may have another image shown in the picture's place. */
export interface Ending {
  picture: Attachments;
  replace(finished: Image): void;
}

export type OwnPass = (painter: Painter, view: View, ending?: Ending) => void;

export interface PassEntry {
  phase: Phase;
  pass: OwnPass;
  stepDown: StepDown | undefined;
}

const isForCameras = (phase: Phase): boolean => phase === 'post' || phase === 'overlay';

/**
 * Runs the passes of all cameras, and shows their pictures. If memory runs out, the pass or else the picture steps down,
 * and all starts again, so that nothing half drawn shows. A host's framebuffer cannot start again, but its pass can.
 */
export function runPasses(parts: InnerViewParts, views: CameraView[], passes: PassEntry[]): void {
  const { painter, scratch, destinations } = parts;
  let running: PassEntry | undefined;
  let seen: View;
  let isInHost = false;

  const stepPassDown = (): boolean | undefined => running?.stepDown?.(seen);

  function drawView(view: View, picture: Target, isLast: boolean): void {
    isInHost = 'foreign' in picture;
    seen = view;
    const ending = isLast && !isInHost ? { picture: picture as Attachments, replace: destinations.replace } : undefined;
    const run = (): void => {
      painter.begin(view, picture);
      running!.pass(painter, view, running === passes.at(-1) ? ending : undefined);
    };
    for (running of passes)
      if (!view.outer || !isForCameras(running.phase)) scratch.attempt(run, () => isInHost && stepPassDown());
    running = undefined;
  }

  function drawAll(): void {
    running = undefined;
    destinations.beginFrame();
    for (const view of views) {
      const isLast = views.findLast(({ target }) => target === view.target) === view;
      drawInnerViews(parts, view, (inner, picture) => drawView(inner, picture, false));
      running = undefined;
      destinations.open(view, isLast, (picture) => drawView(view, picture, isLast));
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
