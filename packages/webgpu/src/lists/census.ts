import type { Readback } from '@pellucid/core/plugin';
import type { ListCounts } from '@pellucid/render-transparency/technique';
import type { Workings } from '../gpu/gpu.ts';
import { allocateBuffer } from '../gpu/parts.ts';
import type { Fill } from '../gpu/reader.ts';
import { COUNT_WORDS } from './shaders.ts';

/** Which of one use's fragments get a node: `capacity` of them, after the first `skipped`. */
export interface Share {
  skipped: number;
  capacity: number;
}

/**
 * Only the GPU knows how many fragments there are. Its counts arrive a frame or two late, and serve the uses of the
 * lists that come in the same turn of a later frame. Only with nothing to go by does a frame wait for its own.
 * In a browser that falsifies what a frame waits for, none waits again.
 */
export interface Census {
  readonly buffer: GPUBuffer;
  /** Starts a use, and gives its number in this frame. */
  next(): number;
  /** The first frame, and frames that are stepped by hand, with no time between them for a count to arrive. */
  readonly mustWait: boolean;
  /** Whether a frame cannot wait, and no count has arrived yet. */
  readonly isBlind: boolean;
  /** Zeroes a use's counts, and notes its share. */
  start(use: number, share: Share): void;
  waitFor(use: number): void;
  latestOf(use: number): ListCounts;
  mostFragments(): number;
  endFrame(): void;
}

/** Any further uses in a frame take turns with these. */
const MAX_USES = 256;
const MAX_AGE = 8;
const NOTHING: ListCounts = { fragments: 0, spilled: 0, layers: 0 };
const USE_BYTES = COUNT_WORDS * 4;
const ALL = { rows: 1, rowBytes: MAX_USES * USE_BYTES, stride: MAX_USES * USE_BYTES };

export function createCensus(workings: Workings): Census {
  const { recorder, reader } = workings;
  const { STORAGE, COPY_SRC, COPY_DST } = GPUBufferUsage;
  const buffer = allocateBuffer(workings, ALL.rowBytes, STORAGE | COPY_SRC | COPY_DST)!;
  const words = new Uint32Array(MAX_USES * COUNT_WORDS);
  const underWay: { readback: Readback; shares: Share[]; frame: number }[] = [];
  const copy: Fill = (encoder, into) => encoder.copyBufferToBuffer(buffer, 0, into, 0, ALL.rowBytes);
  let latest: ListCounts[] = [];
  let shares: Share[] = [];
  let canWait = true;
  let [uses, frame, countedIn, isSameTask] = [0, 0, -Infinity, false];

  function countsOf({ skipped, capacity }: Share, use: number): ListCounts {
    const [fragments, layers] = words.subarray(use * COUNT_WORDS);
    return { fragments, layers, spilled: fragments - Math.min(Math.max(fragments - skipped, 0), capacity) };
  }

  function collect(): void {
    while (underWay[0]?.readback.take(words)) {
      const arrived = underWay.shift()!;
      [latest, countedIn] = [arrived.shares.map(countsOf), arrived.frame];
      census.isBlind = false;
    }
    census.mustWait = canWait && (isSameTask || frame - countedIn > MAX_AGE);
    if (!census.mustWait) return;
    for (const { readback } of underWay.splice(0)) readback.cancel();
    countedIn = frame;
  }

  const census = {
    buffer,
    mustWait: true,
    isBlind: false,
    next() {
      if (uses === 0) collect();
      return uses++ % MAX_USES;
    },
    start(use: number, share: Share) {
      shares[use] = share;
      recorder.encoder().clearBuffer(buffer, use * USE_BYTES, USE_BYTES);
    },
    waitFor(use: number) {
      const copyOwn: Fill = (encoder, into) => encoder.copyBufferToBuffer(buffer, use * USE_BYTES, into, 0, USE_BYTES);
      canWait = reader.surelyNow(copyOwn, words.subarray(use * COUNT_WORDS, (use + 1) * COUNT_WORDS));
      if (canWait) latest[use] = countsOf(shares[use], use);
      else Object.assign(census, { mustWait: false, isBlind: true });
    },
    latestOf: (use: number) => latest[use] ?? NOTHING,
    mostFragments: () => latest.reduce((most, { fragments }) => Math.max(most, fragments), 0),
    endFrame() {
      if (uses === 0) return;
      if (census.mustWait) latest = latest.slice(0, uses);
      else if (underWay.length < MAX_AGE) underWay.push({ readback: reader.later(ALL, copy), shares, frame });
      [shares, uses, isSameTask] = [[], 0, true];
      frame++;
      queueMicrotask(() => (isSameTask = false));
    },
  };
  return census;
}
