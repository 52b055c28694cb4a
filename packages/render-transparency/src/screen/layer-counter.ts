import {
  type Painter,
  type Queue,
  type Scene,
  type View,
  append,
  createQueue,
  resetQueue,
} from '@pellucid/core/plugin';
import { areaOf, emptyOutline, widenOutline } from '../shape/outline.ts';
import type { Volumes } from '../shape/volumes.ts';
import { IS_CONVEX, IS_FLAT, IS_MOVING, IS_TWO_SIDED, NEAR, TRAITS } from '../shape/volume.ts';
import type { MovingLayers } from './moving-layers.ts';
import { createRasteriser } from './rasteriser.ts';
import { TILE, type Tiles, addOutline, addTiles, boxLayers, createTiles, resetTiles } from './tiles.ts';

/** The most that `maxLayers` can be, and one for the tail. */
export const MOST_LAYERS = 129;

/** How many surfaces lie behind one another. */
export interface LayerCounts {
  /** At any pixel; at least 1. */
  deepest: number;
  /** No surface is nearer than this view depth. */
  nearest: number;
  /** Whether it rests on the GPU's count of moving meshes. */
  isMoving: boolean;
  readonly tiles: Tiles;
  /** For each number of layers, the box of the tiles that have at least so many. */
  readonly boxes: Int32Array;
  /** The large and the moving meshes, which count for whole tiles; and the count without them. */
  readonly broad: Queue;
  readonly withoutBroad: Tiles;
}

/** Which meshes are simply taken to be deep, since counting them would cost more than it can bring. */
export interface Counting {
  guessesConcave?: boolean;
  guessesMoving?: boolean;
  /** No more can be put in order. If the meshes' outlines alone lie far deeper, all are guessed. */
  mostLayers?: number;
}

/** `volumes` must have begun the view. */
export type CountLayers = (painter: Painter, queue: Queue, counting?: Counting) => LayerCounts;

const MAX_BROAD = 4;
/** Of the viewport. */
const BROAD_SHARE = 1 / 64;
/** A convex mesh with more triangles, or smaller than a tile, counts for its whole outline. */
const FEW_TRIANGLES = 16;
const GUESSED_LAYERS = 8;
const MANY_MESHES = 200;
/** Outlines overstate a depth by no more than about this. */
const OUTLINE_EXCESS = 4;

/** How many layers a mesh has by itself at most. */
export const layersOf = (traits: number): number =>
  traits & IS_CONVEX ? (traits & IS_TWO_SIDED && !(traits & IS_FLAT) ? 2 : 1) : Infinity;

/**
 * Counts on the CPU wherever it can. The number of passes is then known in time, is hardly more than needed, and depends
 * on no earlier frame.
 */
interface Counted {
  scene: Scene;
  shells: { idOf(entity: number): number; isSkin(entity: number): boolean };
  movingLayers: MovingLayers;
}

export function createLayerCounter({ scene, shells, movingLayers }: Counted, volumes: Volumes): CountLayers {
  const rasteriser = createRasteriser(scene);
  const underMoving = createTiles();
  const shellOutline = new Float32Array(4);
  const counts: LayerCounts = {
    deepest: 0,
    nearest: 0,
    isMoving: false,
    tiles: createTiles(),
    boxes: new Int32Array((MOST_LAYERS + 1) * 4),
    broad: createQueue(),
    withoutBroad: createTiles(),
  };

  function addRigid(entity: number, layers: number, guesses: boolean, broadArea: number): void {
    const { outlines } = volumes;
    const isTiny = layers < Infinity && areaOf(outlines, entity) < TILE * TILE;
    const isLight = !isTiny && scene.shapeOf(entity).indices.length <= FEW_TRIANGLES * 3;
    if (layers < Infinity && areaOf(outlines, entity) > broadArea && counts.broad.count < MAX_BROAD) {
      append(counts.broad, entity);
      addOutline(counts.tiles, outlines, entity, layers);
    } else if (isLight || (layers === Infinity && !guesses)) rasteriser.addMesh(entity);
    else rasteriser.addRectangle(outlines, entity, Math.min(layers, GUESSED_LAYERS));
  }

  /** The skins of a shell stand together in a queue, and make one layer. Returns where they end. */
  function addShell({ entities, count }: Queue, start: number): number {
    const shell = shells.idOf(entities[start]);
    emptyOutline(shellOutline, 0);
    let end = start;
    for (; end < count && shells.idOf(entities[end]) === shell && shells.isSkin(entities[end]); end++) {
      const at = volumes.of(entities[end]);
      counts.nearest = Math.min(counts.nearest, volumes.numbers[at + NEAR]);
      widenOutline(shellOutline, 0, volumes.outlines, entities[end]);
    }
    rasteriser.addRectangle(shellOutline, 0, 1);
    return end;
  }

  function countOutlines(view: View, { entities, count }: Queue): number {
    for (let i = 0; i < count; i++) {
      const at = volumes.of(entities[i]);
      addOutline(
        counts.tiles,
        volumes.outlines,
        entities[i],
        Math.min(layersOf(volumes.numbers[at + TRAITS]), GUESSED_LAYERS),
      );
      if (volumes.numbers[at + NEAR] < counts.nearest) counts.nearest = Math.max(volumes.numbers[at + NEAR], view.near);
    }
    return (counts.deepest = boxLayers(counts.tiles, counts.boxes, MOST_LAYERS));
  }

  return (painter, queue, { guessesConcave = false, guessesMoving = false, mostLayers = Infinity } = {}) => {
    const hopelessDepth = mostLayers * OUTLINE_EXCESS;
    const { view } = painter;
    const broadArea = view.viewport.width * view.viewport.height * BROAD_SHARE;
    rasteriser.begin(view, counts.withoutBroad);
    resetTiles(counts.tiles, view.viewport);
    resetTiles(underMoving, view.viewport);
    resetQueue(counts.broad, 0);
    counts.nearest = Infinity;
    counts.isMoving = false;
    if (queue.count > MANY_MESHES && hopelessDepth < queue.count && countOutlines(view, queue) > hopelessDepth) {
      addTiles(counts.withoutBroad, counts.tiles);
      return counts;
    }
    resetTiles(counts.tiles, view.viewport);
    for (let i = 0; i < queue.count;) {
      if (shells.isSkin(queue.entities[i])) {
        i = addShell(queue, i);
        continue;
      }
      const entity = queue.entities[i++];
      const at = volumes.of(entity);
      const traits = volumes.numbers[at + TRAITS];
      counts.nearest = Math.min(counts.nearest, volumes.numbers[at + NEAR]);
      if (!(traits & IS_MOVING)) addRigid(entity, layersOf(traits), guessesConcave, broadArea);
      else if (guessesMoving) rasteriser.addRectangle(volumes.outlines, entity, GUESSED_LAYERS);
      else {
        counts.isMoving = true;
        append(counts.broad, entity);
        addOutline(underMoving, volumes.outlines, entity, 1, true);
      }
    }
    rasteriser.finish();
    addTiles(counts.tiles, counts.withoutBroad);
    if (counts.isMoving) addTiles(counts.tiles, movingLayers.count(painter).tiles, underMoving);
    counts.deepest = Math.max(1, boxLayers(counts.tiles, counts.boxes, MOST_LAYERS));
    // A material may move its vertices farther than its reach says.
    counts.nearest = counts.isMoving && view.near > 0 ? view.near : Math.max(counts.nearest, view.near);
    return counts;
  };
}
