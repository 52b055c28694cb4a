import { observe, onRemove } from 'bitecs';
import type { Plugin } from '../engine/engine.ts';
import { insidesOf } from '../engine/live-engines.ts';
import type { View } from '../scene/view.ts';
import { contentBoxOf } from '../support/content-box.ts';
import { checkOptions, fail, show } from '../support/errors.ts';
import {
  type Aim,
  type Hit,
  type Look,
  PICK,
  type PickOptions,
  createLooker,
  createPixelPainter,
} from './pick-pixel.ts';
import { createGlassLooker } from './pick-through-glass.ts';

export type { Hit, PickOptions };

export interface PickingApi {
  /** What is drawn at a place on the canvas, in CSS pixels as an event's `offsetX` and `offsetY`. It waits for the GPU. */
  pick(x: number, y: number, options?: PickOptions): Hit | undefined;
  /** The same, without stopping the page. It never gives an entity that has been despawned since the call. */
  pickAsync(x: number, y: number, options?: PickOptions): Promise<Hit | undefined>;
}

const contains = ({ viewport }: View, x: number, y: number): boolean =>
  x >= viewport.x && x < viewport.x + viewport.width && y >= viewport.y && y < viewport.y + viewport.height;

/** Picks by drawing one pixel with the real shaders, so cut-away texels, billboards and materials all count. */
export const picking = (): Plugin<unknown, PickingApi> => (context) => {
  const { engine, scene, renderer } = context;
  const { device, cameras } = insidesOf(engine, 'picking');
  const paintPixel = createPixelPainter(renderer);
  const lookAt = createLooker(scene, paintPixel, context.warn);
  const lookThroughGlass = createGlassLooker(context, paintPixel);
  const words = new Uint32Array(4);

  /** The cameras' pixels at a place, from the top down to the first that hides the rest. */
  function aimsAt(call: string, cssX: number, cssY: number, options: PickOptions): Aim[] {
    checkOptions(call, options, ['camera', 'minAlpha', 'filter', 'throughGlass']);
    if (options.throughGlass !== undefined && typeof options.throughGlass !== 'boolean')
      fail(`${call} takes true or false for throughGlass, not ${show(options.throughGlass)}.`);
    if (!Number.isFinite(cssX + cssY)) fail(`${call} takes x and y in pixels, not ${show(cssX)} and ${show(cssY)}.`);
    context.refresh();
    const { width, height } = engine.canvas;
    const box = contentBoxOf(engine.canvas) ?? { x: 0, y: 0, width, height };
    const x = Math.floor(((cssX - box.x) * width) / box.width);
    const y = height - 1 - Math.floor(((cssY - box.y) * height) / box.height);
    const aims: Aim[] = [];
    for (const view of [...cameras.views].reverse()) {
      if (view.target || !contains(view, x, y) || (options.camera ?? view.camera) !== view.camera) continue;
      aims.push({ view, x, y });
      if (view.clears) break;
    }
    return aims;
  }

  const firstLook = (aim: Aim, options: PickOptions): Look =>
    (options.throughGlass && lookThroughGlass(aim, options)) || lookAt(aim, options);

  function follow(look: Look): Hit | undefined {
    const found = look((painter, decode) => {
      painter.read(painter.view.viewport, words);
      return decode(words);
    });
    return typeof found === 'function' ? follow(found) : found;
  }

  function pick(x: number, y: number, options: PickOptions = {}): Hit | undefined {
    for (const aim of aimsAt('pick()', x, y, options)) {
      const hit = follow(firstLook(aim, options));
      if (hit) return hit;
    }
    return undefined;
  }

  /** A context that is lost meanwhile gives a miss, as it does in `pick`. */
  function readLater(look: Look): Promise<Hit | Look | undefined> | undefined {
    const started = look((painter, decode) => ({
      owner: device.gpu,
      readback: painter.readLater(painter.view.viewport),
      decode,
    }));
    return (
      started &&
      new Promise((resolve) => {
        function poll(): void {
          const hasArrived = device.use((gpu) => (gpu === started!.owner ? started!.readback.take(words) : undefined));
          if (hasArrived === false) setTimeout(poll);
          else resolve(hasArrived && started!.decode(words));
        }
        setTimeout(poll);
      })
    );
  }

  async function followLater(look: Look): Promise<Hit | undefined> {
    const found = await readLater(look);
    if (typeof found !== 'function') return found;
    context.refresh();
    return followLater(found);
  }

  async function pickAsync(x: number, y: number, options: PickOptions = {}): Promise<Hit | undefined> {
    const reads = aimsAt('pickAsync()', x, y, options).map((aim) => followLater(firstLook(aim, options)));
    // Asking afterwards would not do, since ids are used again.
    const despawned = new Set<number>();
    const stop = observe(engine.world, onRemove(engine.components.Transform), (entity) => despawned.add(entity));
    const hit = (await Promise.all(reads).finally(stop)).find(Boolean);
    return hit && despawned.has(hit.entity) ? pickAsync(x, y, options) : hit;
  }

  renderer.addRehearsal((painter, view) => painter.draw(painter.batch(view.visible), PICK));
  return { api: { pick, pickAsync } };
};
