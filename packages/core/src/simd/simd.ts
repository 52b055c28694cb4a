import { type PressJob, faster } from '../support/faster.ts';
import { KERNELS } from './kernels.generated.ts';

/** What ../../assembly exports. */
interface Kernels {
  memory: WebAssembly.Memory;
  sort(items: number, count: number, room: number, areFloats: boolean): number;
  press(...addressesAndLimits: number[]): void;
}

// The memory is scratch, which all engines share. Places in it are counted here in words:
//
//     sort    histogram │ items │ keys │ pairs
//     press   results and words │ table │ entities │ looks │ stamps
const START = 2 ** 15;
/** Words are fetched in pieces that stay in the cache, with room after them for the longest stamp. */
const [OUT, OUT_WORDS] = [4, 2 ** 14];
const TABLE_WORDS = 3 * 2 ** 16;
const ENTITIES = START + TABLE_WORDS;

/** False once it has been refused. */
let kernels: Kernels | false | undefined;
let words: Uint32Array = new Uint32Array(0);
/** Where the next stamp goes, and the looks that have a row in the table. */
let stampAt = 0;
const rows: number[] = [];

/** False where a browser has no SIMD or no memory. The loops in JavaScript then give the same results. */
function reserve(length: number): boolean {
  try {
    kernels ??= new WebAssembly.Instance(
      new WebAssembly.Module(Uint8Array.from(atob(KERNELS), (character) => character.charCodeAt(0))),
    ).exports as unknown as Kernels;
    if (kernels && length > words.length) {
      kernels.memory.grow(Math.ceil((length * 1.1 - words.length) / 2 ** 14));
      words = new Uint32Array(kernels.memory.buffer);
    }
  } catch {
    kernels = false;
  }
  return kernels !== false;
}

function sort(items: Uint32Array, keys: Float32Array | Int32Array, count: number): boolean {
  const room = count + 3;
  if (!reserve(ENTITIES + room * 4)) return false;
  words.set(items.subarray(0, count), ENTITIES);
  words.set(new Uint32Array(keys.buffer, keys.byteOffset, count), ENTITIES + room);
  // Keys are read in fours, and what pads them must not widen their range.
  words.fill(words[ENTITIES + room], ENTITIES + room + count, ENTITIES + room * 2);
  const at = (kernels as Kernels).sort(ENTITIES * 4, count, room, keys instanceof Float32Array) / 4;
  items.set(words.subarray(at, at + count));
  return true;
}

/** Copies what has changed since the last call. Returns where the looks are, or 0. */
function load(job: PressJob): number {
  const { entities, end, looks, stamps, noted } = job;
  const looksAt = ENTITIES + end;
  if (job.loadedStamps === 0) {
    while (rows.length > 0) words[START + rows.pop()! * 3 + 1] = 0;
    stampAt = looksAt + looks.length / 2;
  }
  for (; job.loadedStamps < noted.length; job.loadedStamps++) {
    const look = noted[job.loadedStamps];
    if (!reserve(stampAt + stamps[look]!.length)) return 0;
    words.set(stamps[look]!, stampAt);
    words.set([stampAt * 4, (stampAt += stamps[look]!.length) * 4, job.triangleCounts[look]], START + look * 3);
    rows.push(look);
  }
  if (!job.isLoaded) {
    words.set(entities.subarray(0, end), ENTITIES);
    words.set(new Uint32Array(looks.buffer), looksAt);
  }
  job.isLoaded = true;
  return looksAt;
}

const press: typeof faster.press = (job, stream, from, lastWord) => {
  const looksAt = load(job);
  for (let isFull = looksAt > 0; isFull && stream.wordCount <= lastWord;) {
    const last = OUT + Math.min(lastWord - stream.wordCount, OUT_WORDS);
    const addresses = [ENTITIES + from, ENTITIES + job.end, looksAt, START, OUT, last].map((word) => word * 4);
    (kernels as Kernels).press(...addresses, job.lastEntity, job.entityShift);
    const outEnd = words[1] / 4;
    stream.words.set(words.subarray(OUT, outEnd), stream.wordCount);
    stream.wordCount += outEnd - OUT;
    job.triangles += words[2];
    from = words[0] / 4 - ENTITIES;
    isFull = outEnd > last;
  }
  return from;
};

/** Has thousands of meshes sorted and packed by WebAssembly, in all engines. `transparency()` calls it. It adds 1.7 kB. */
export const useSimd = (): void => void Object.assign(faster, { sort, press });
