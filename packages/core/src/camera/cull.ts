import { BOX_WORDS } from '../scene/blocks.ts';
import type { OwnScene } from '../scene/scene.ts';
import type { View } from '../scene/view.ts';
import { BLOCK_SIZE, grown } from '../support/arrays.ts';
import { type Queue, filterQueue, keepQueue } from '../support/queue.ts';
import { type Frustum, PLANE_WORDS, flagInside, heightOfBox, writeFrustum } from './frustum.ts';
import { layersByScene } from './layers.ts';
import { createMargin } from './margin.ts';

/** Where a block was found. */
const [ACROSS, INSIDE, OUTSIDE] = [1, 2, 3];

/** The planes that cut through the block at hand. */
const cutting = new Float64Array(PLANE_WORDS);

function keepShown(visible: Queue, shows: (drawable: number) => boolean): void {
  const { entities, count } = visible;
  visible.count = 0;
  for (let i = 0; i < count; i++) if (shows(entities[i])) entities[visible.count++] = entities[i];
}

/**
 * Culls by blocks first. Most are wholly inside or outside, and the rest are cut by only a plane or two:
 *
 *     block's box ─▶ the planes that cut it ─▶ a flag for each mesh ─▶ the list, if a flag has changed
 */
function createCuller(scene: OwnScene, view: View): () => void {
  const { blocks, drawables } = scene;
  const { visible } = view;
  visible.isAllDrawn = true;
  const frustum = new Float64Array(PLANE_WORDS);
  const margin = createMargin();
  let [flags, verdicts]: Uint8Array[] = [new Uint8Array(0), new Uint8Array(0)];
  let stamps: Uint32Array = new Uint32Array(0);
  /** What the list was made from, and how it was left, since a plugin may take meshes out of it. */
  let listedFor = '';

  const isLoose = (block: number): boolean =>
    blocks.queues[block] > 0 && !(blocks.queues[block] & ~scene.unsortedQueues);
  const listKey = (): string =>
    `${scene.inSpawnOrder().revision} ${scene.styleRevisionOf(255)} ${view.layers} ${visible.revision} ${visible.count}`;

  /** Returns whether a flag has changed. */
  function cullBlock(block: number, planes: Frustum): boolean {
    const { boxes } = blocks;
    let words = 0;
    let isOutside = false;
    for (let at = 0; at < PLANE_WORDS && !isOutside; at += 4) {
      if (heightOfBox(planes, at, boxes, block, -1) >= 0) continue;
      isOutside = heightOfBox(planes, at, boxes, block, 1) < -boxes[block * BOX_WORDS + 6];
      for (let k = 0; k < 4; k++) cutting[words++] = planes[at + k];
    }
    const verdict = isOutside ? OUTSIDE : words === 0 ? INSIDE : ACROSS;
    const isSettled =
      verdict === verdicts[block] && (isOutside || (words === 0 && stamps[block] === blocks.stamps[block]));
    verdicts[block] = verdict;
    stamps[block] = blocks.stamps[block];
    return (
      !isSettled && flagInside(flags, drawables.spheres, cutting, words, block * BLOCK_SIZE, (block + 1) * BLOCK_SIZE)
    );
  }

  return () => {
    flags = grown(flags, drawables.queues.length);
    verdicts = grown(verdicts, blocks.count);
    stamps = grown(stamps, blocks.count);
    const hasMoved = view.culledAt < 0;
    if (hasMoved) writeFrustum(frustum, view.viewProjection);
    const hasNewMargin = margin.follow(view, frustum, blocks, isLoose);
    let hasNewFlags = false;
    for (let block = 0; block < blocks.count; block++) {
      const loose = isLoose(block);
      if (stamps[block] === blocks.stamps[block] && !(loose ? hasNewMargin : hasMoved)) continue;
      if (cullBlock(block, loose ? margin.held : frustum)) hasNewFlags = true;
    }
    if (!hasNewFlags && !view.shows && !view.culledWith && listKey() === listedFor) keepQueue(visible);
    else {
      filterQueue(visible, scene.inSpawnOrder(), flags, 1);
      layersByScene.get(scene)!.keepShared(view);
      if (view.shows) keepShown(visible, view.shows);
    }
    listedFor = listKey();
  };
}

const cullers = new WeakMap<View, { scene: OwnScene; run(): void }>();

/** Fills `view.visible`, unless neither the scene nor the camera has changed. */
export function cull(scene: OwnScene, view: View): void {
  if (cullers.get(view)?.scene !== scene) {
    cullers.set(view, { scene, run: createCuller(scene, view) });
    view.culledAt = -1;
  }
  if (view.culledAt === scene.revision && view.culledFor === view.layers && view.culledWith === view.shows) return;
  cullers.get(view)!.run();
  view.culledFor = view.layers;
  view.culledWith = view.shows;
  view.culledAt = scene.revision;
}
