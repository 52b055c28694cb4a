import { type Painter, type Queue, type Readback, type Scene, type View, grown } from '@pellucid/core/plugin';
import { createDrift } from './drift.ts';
import { countOnGpu } from './gpu-count.ts';
import { TILE, type Tiles, addOutline, createTiles, resetTiles, spreadTiles, useTiles } from './tiles.ts';

/** The layers of all the blended meshes of a view whose vertices a material moves. */
export interface MovingCount {
  readonly tiles: Tiles;
  /** Changes whenever the tiles do. */
  revision: number;
  /** By how many layers an earlier frame has now turned out to be short. */
  shortfall: number;
}

export interface MovingLayers {
  meshesIn(view: View): Queue;
  /** Counts once a frame, and leaves the painter on the picture. */
  count(painter: Painter): MovingCount;
  /** To be called in every frame. Frees the counts that are under way for views that no longer ask. */
  forgetIdle(): void;
}

interface ViewCounter {
  count(painter: Painter, queue: Queue): MovingCount;
  /** Returns true, and frees all that it holds, if it has not counted for too long for any of that to serve. */
  endIfIdle(): boolean;
}

export interface Clock {
  frame(): number;
  seconds(): number;
}

/** One frame's count, and what that frame had to go by. */
interface Sample {
  readback: Readback | undefined;
  frame: number;
  seconds: number;
  travel: number;
  columns: number;
  rows: number;
  assumed: Uint16Array;
}

/** A count serves for this long. */
const MAX_FRAMES = 6;
const MAX_SECONDS = 0.35;
/** What a mesh is given that came into view after the last count. */
const NEWCOMER_LAYERS = 6;
/** A step of more than this share of the viewport's height is a cut. */
const CUT = 0.5;

/**
 * Only the GPU knows where moving vertices are, so it counts. Waiting for it in every frame would stall a game, so a
 * count is used when it arrives, a frame or two late, widened by how far things have drifted since:
 *
 *     frame 1   count ── wait ──▶ use          nothing to go by: the first frame, a cut, or frames stepped by hand
 *     frame 2   count ─ ─ ─ ─ ─ ╮
 *     frame 3   count ─ ─ ─ ─ ╮ ╰─▶ use
 *     frame 4   count         ╰ ─ ─▶ use
 *
 * A count that is too low drops nothing: the last layer takes all that is left.
 */
function createViewCounter(scene: Scene, clock: Clock): ViewCounter {
  const drift = createDrift(scene);
  const result: MovingCount = { tiles: createTiles(), revision: 0, shortfall: 0 };
  const [area, next] = [createTiles(), createTiles()];
  const underWay: Sample[] = [];
  const spares: Sample[] = [];
  let latest: Sample | undefined;
  let bytes: Uint8Array = new Uint8Array(0);
  let spare: Uint16Array = new Uint16Array(0);
  let [travel, countedAt] = [0, -1];

  const isRecent = ({ frame, seconds, columns, rows }: Sample): boolean =>
    clock.frame() - frame <= MAX_FRAMES &&
    clock.seconds() - seconds <= MAX_SECONDS &&
    columns === area.columns &&
    rows === area.rows;

  function retireFirst(): Sample {
    const sample = underWay.shift()!;
    sample.readback!.cancel();
    return sample;
  }

  function collect(isCut: boolean): void {
    result.shortfall = 0;
    if (latest && (isCut || !isRecent(latest))) {
      spares.push(latest);
      latest = undefined;
    }
    while (underWay.length > 0 && (isCut || !isRecent(underWay[0]))) spares.push(retireFirst());
    while (underWay[0]?.readback!.take(bytes)) {
      if (latest) spares.push(latest);
      latest = retireFirst();
      for (let i = 0; i < area.columns * area.rows; i++) {
        result.shortfall = Math.max(result.shortfall, bytes[i * 4] - Math.max(latest.assumed[i], 1));
      }
    }
  }

  function fillNext({ entities, count }: Queue): void {
    const size = area.columns * area.rows;
    for (let i = 0; i < size; i++) next.counts[i] = bytes[i * 4];
    useTiles(next, 0, 0, area.columns - 1, area.rows - 1);
    if (!latest) return;
    spreadTiles(next, 2 + Math.ceil((travel - latest.travel) / TILE), (spare = grown(spare, size)));
    for (let i = 0; i < count; i++) {
      if (drift.seenSince[entities[i]] > latest.frame)
        addOutline(next, drift.outlines, entities[i], NEWCOMER_LAYERS, true);
    }
  }

  function publish(): void {
    const { tiles } = result;
    const size = next.columns * next.rows;
    let isSame = tiles.columns === next.columns && tiles.rows === next.rows;
    for (let i = 0; isSame && i < size; i++) isSame = tiles.counts[i] === next.counts[i];
    if (isSame) return;
    result.revision++;
    Object.assign(tiles, { columns: next.columns, rows: next.rows, counts: grown(tiles.counts, size) });
    tiles.counts.set(next.counts.subarray(0, size));
  }

  function send(readback: Readback): void {
    const { columns, rows } = area;
    const assumed = grown(spares.pop()?.assumed ?? new Uint16Array(0), columns * rows);
    assumed.set(next.counts.subarray(0, columns * rows));
    underWay.push({ readback, frame: clock.frame(), seconds: clock.seconds(), travel, columns, rows, assumed });
  }

  function count(painter: Painter, queue: Queue): MovingCount {
    if (countedAt === clock.frame()) return result;
    const { view } = painter;
    const step = drift.follow(view, queue, (countedAt = clock.frame()));
    travel += step;
    resetTiles(area, view.viewport);
    resetTiles(next, view.viewport);
    for (let i = 0; i < queue.count; i++) addOutline(area, drift.outlines, queue.entities[i], 1, true);
    bytes = grown(bytes, area.columns * area.rows * 4);
    collect(step > view.viewport.height * CUT);

    const rect = countOnGpu(painter, queue, area);
    if (!latest) painter.read(rect, bytes);
    fillNext(queue);
    send(painter.readLater(rect));
    publish();
    painter.target();
    painter.scissor();
    return result;
  }

  function endIfIdle(): boolean {
    const isIdle = clock.frame() - countedAt > MAX_FRAMES;
    while (isIdle && underWay.length > 0) retireFirst();
    return isIdle;
  }

  return { count, endIfIdle };
}

export function createMovingLayers(scene: Scene, clock: Clock, meshesIn: (view: View) => Queue): MovingLayers {
  const counters = new Map<View, ViewCounter>();
  return {
    meshesIn,
    count(painter) {
      const { view } = painter;
      if (!counters.has(view)) counters.set(view, createViewCounter(scene, clock));
      return counters.get(view)!.count(painter, meshesIn(view));
    },
    forgetIdle: () => counters.forEach((counter, view) => counter.endIfIdle() && counters.delete(view)),
  };
}
