import { type Image, LINEAR_OUTPUT, type Painter, type PluginContext, type Queue } from '@pellucid/core/plugin';
import {
  type Rect,
  type ScreenPass,
  type Uniforms,
  type View,
  append,
  createQueue,
  resetQueue,
} from '@pellucid/core/plugin';
import { DEPTHS, ENLARGE, HUES, LEVELS, SHIFTS, SPREAD } from './guide-passes.ts';

/** Takes a camera's inner views, each with the uniforms `windowPlane` and `windowDepth`. */
export type DrawGuide = (views: readonly View[]) => Image | undefined;

/** The longest side of the depths. They are meant to be blurred, and by a share of the picture. */
const SIDE = 256;
const FINE = {
  format: 'rgba8',
  isFine: true,
  sampling: { min: 'linear', mag: 'linear', wrapU: 'clamp', wrapV: 'clamp' },
} as const;

export function rehearseGuide(painter: Painter, filters: Queue): void {
  painter.draw(painter.batch(painter.view.visible), DEPTHS);
  painter.fill(SPREAD);
  if (filters.count === 0) return;
  painter.fill(ENLARGE);
  for (const pass of [HUES, SHIFTS]) painter.draw(painter.batch(filters), pass);
}

export function listWhere(queue: Queue, { entities, count }: Queue, test: (drawable: number) => boolean): Queue {
  resetQueue(queue, 0);
  for (let i = 0; i < count; i++) if (test(entities[i])) append(queue, entities[i]);
  return queue;
}

function scaled({ x, y, width, height }: Rect, scale: number): Rect {
  const [left, bottom, right, top] = [x, y, x + width, y + height].map((edge) => Math.round(edge * scale));
  return { x: left, y: bottom, width: Math.max(right - left, 1), height: Math.max(top - bottom, 1) };
}

function aim(painter: Painter, rect: Rect): void {
  painter.viewport(rect);
  painter.scissor(rect);
}

function fillGuide(
  painter: Painter,
  name: string,
  { width, height }: Rect,
  pass: ScreenPass,
  uniforms: Uniforms,
): Image {
  const guide = painter.image(name, { ...FINE, width, height: height * 2 });
  painter.target({ colors: [guide] });
  painter.discard({ colors: [guide] });
  aim(painter, { x: 0, y: 0, width, height: height * 2 });
  painter.fill(pass, { ...uniforms, guideSize: [width, height * 2] });
  return guide;
}

/** Makes the image that tells glass how deep the things in each inner view lie, and what they do to the background. */
export function createGuide({ renderer }: PluginContext, isFilter: (drawable: number) => boolean): DrawGuide {
  const filters = createQueue();

  function drawDepths(views: readonly View[], whole: Rect): Image | undefined {
    const scale = Math.min(SIDE / Math.max(whole.width, whole.height), 1);
    const small = scaled(whole, scale);
    const size = { width: small.width, height: small.height };
    const levels = Math.min(Math.floor(Math.log2(Math.max(size.width, size.height))) + 1, LEVELS);
    const draw = (painter: Painter): Image => {
      const depths = painter.image('inner depths', { ...FINE, ...size, levels });
      const depth = painter.image('inner depths depth', { format: 'depth', ...size });
      painter.target({ colors: [depths], depth });
      aim(painter, small);
      if (painter.view === views[0]) painter.clear({ color: [0, 0, 0, 0], depth: 1 });
      aim(painter, scaled(painter.view.viewport, scale));
      painter.draw(painter.batch(painter.view.visible), DEPTHS);
      if (painter.view !== views.at(-1)) return depths;
      painter.discard({ depth });
      painter.makeMipmaps(depths, small, levels - 1);
      return fillGuide(painter, 'inner guide', small, SPREAD, { depths });
    };
    return views.map((view) => renderer.paintAside(view, draw)).at(-1);
  }

  function drawFilters(painter: Painter, guide: Image): void {
    const { viewport, features, height } = painter.view;
    const batch = painter.batch(filters);
    painter.target({ colors: [guide] });
    aim(painter, viewport);
    for (let i = 0; i < 2; i++) painter.draw(batch, HUES, { isLinearPicture: (features & LINEAR_OUTPUT) !== 0 });
    aim(painter, { ...viewport, y: viewport.y + height });
    painter.draw(batch, SHIFTS);
  }

  return (views) => {
    const whole = { x: 0, y: 0, width: views[0].width, height: views[0].height };
    const source = drawDepths(views, whole);
    // Filters have edges, for which the guide must be as sharp as the picture.
    let sharp: Image | undefined;
    for (const view of views) {
      if (view.showsBackground || listWhere(filters, view.visible, isFilter).count === 0) continue;
      renderer.paintAside(view, (painter) =>
        drawFilters(painter, (sharp ??= fillGuide(painter, 'sharp inner guide', whole, ENLARGE, { source }))),
      );
    }
    return sharp ?? source;
  };
}
