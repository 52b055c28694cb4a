import type { Device } from '../gpu/device.ts';
import type { View } from '../scene/view.ts';
import type { Warn } from '../support/errors.ts';
import { warnOfPictureMemory } from '../texture/pages.ts';

export interface Quality {
  samples: number;
  /** How many of its destination's pixels, along each side, a pixel of the picture stands for. */
  coarseness: number;
}

type Size = Pick<View, 'width' | 'height'>;

/** What each destination's picture has had to give up for lack of memory: first MSAA, and then resolution. */
export interface Qualities {
  of(target: number, size: Size): Quality;
  lower(target: number, size: Size): void;
}

const SAMPLES = 4;
/** A destination gets another chance once it has shrunk to this share of the pixels at which it failed. */
const SECOND_CHANCE = 0.6;

export function createQualities(device: Device, antialias: boolean, isHdr: () => boolean, warn: Warn): Qualities {
  const best = device.lazy(({ limits, floatSamples }) => {
    const most = antialias ? Math.min(SAMPLES, limits.samples) : 1;
    return { samples: isHdr() ? (floatSamples().find((count) => count <= most) ?? 1) : most, coarseness: 1 };
  });
  const lowered = device.lazy(() => new Map<number, Quality & { pixels: number }>());

  function of(target: number, { width, height }: Size): Quality {
    const own = lowered.get().get(target);
    return own && width * height > own.pixels * SECOND_CHANCE ? own : best.get();
  }

  return {
    of,
    lower(target, size) {
      const { samples, coarseness } = of(target, size);
      const pixels = size.width * size.height;
      lowered.get().set(target, { samples: 1, coarseness: samples > 1 ? 1 : coarseness * 2, pixels });
      warnOfPictureMemory(warn);
    },
  };
}

/** Runs `draw` with the view measured in the pixels of a coarser picture. */
export function drawCoarsely(view: View, coarseness: number, draw: () => void): void {
  if (coarseness === 1) return draw();
  const { viewport, width, height } = view;
  const whole = { ...viewport };
  const up = (pixels: number): number => Math.ceil(pixels / coarseness);
  const [x, y] = [whole.x, whole.y].map((edge) => Math.floor(edge / coarseness));
  Object.assign(viewport, { x, y, width: up(whole.x + whole.width) - x, height: up(whole.y + whole.height) - y });
  Object.assign(view, { width: up(width), height: up(height) });
  try {
    draw();
  } finally {
    Object.assign(viewport, whole);
    Object.assign(view, { width, height });
  }
}
