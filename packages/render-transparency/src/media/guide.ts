import {
  type Image,
  LINEAR_OUTPUT,
  type MeshPass,
  OPAQUE_STATE,
  type Painter,
  type PluginContext,
} from '@pellucid/core/plugin';
import {
  type Queue,
  type ScreenPass,
  type View,
  append,
  blendState,
  createQueue,
  resetQueue,
} from '@pellucid/core/plugin';
import { OUTPUT, Output } from '../flags.ts';
import { HUE_RANGE } from '../transmission/window-shader.ts';

/** An inner view, with the uniforms `windowPlane` and `windowDepth`. */
export type DrawGuide = (views: readonly View[]) => Image | undefined;

/** The longest side of the depths. They are meant to be blurred, and by a share of the picture. */
const SIDE = 256;
const LEVELS = 8;
const SMOOTH = { min: 'linear', mag: 'linear', wrapU: 'clamp', wrapV: 'clamp' } as const;

/** What is nearer weighs more, so that it keeps its place and its shape, and what is behind it gives way. */
const DEPTHS: MeshPass = {
  name: 'inner depths',
  unshaded: true,
  head: 'uniform vec4 windowPlane; uniform float windowDepth; out vec4 fragColor;',
  main: `
    if (s.opacity < 0.1) discard;
    float depth = max(-dot(windowPlane, vec4(vFromEye, 1)), 0.0), share = depth / (depth + windowDepth);
    fragColor = vec4(share, 1, 0, 1) * exp(-5.0 * share);`,
  state: OPAQUE_STATE,
};

/** Where there is nothing, the next coarser level counts: so a thing's depth holds around it too. */
const SPREAD: ScreenPass = {
  name: 'spread depths',
  fragment: `
    uniform sampler2D depths;
    uniform vec2 guideSize;
    out vec4 color;
    void main() {
      vec2 at = gl_FragCoord.xy / guideSize, sum = vec2(0.5, 1) * 1e-14;
      for (float level = 1.0, weight = 1.0; level < ${LEVELS}.0; level++, weight /= 24.0) {
        vec2 aside = exp2(level) * 0.7 / vec2(textureSize(depths, 0));
        for (int i = 0; i < 4; i++)
          sum += textureLod(depths, at + aside * (vec2(i & 1, i >> 1) * 2.0 - 1.0), level).xy * weight;
      }
      color = vec4(vec3(1.0 / ${HUE_RANGE}.0), sum.x / sum.y);
    }`,
};

const ENLARGE: ScreenPass = {
  name: 'enlarge guide',
  fragment: `
    uniform sampler2D source;
    uniform vec2 guideSize;
    out vec4 color;
    void main() { color = textureLod(source, gl_FragCoord.xy / guideSize, 0.0); }`,
};

/**
 * The picture's alpha says how much of the background a coloured filter passes on the whole, and this says in which
 * hue. A blend can at most double what is there, so the root is applied twice.
 */
const HUES: MeshPass = {
  name: 'inner hues',
  unshaded: true,
  main: `
    vec3 passed = mix(vec3(1), clamp(s.color, 0.0, 1.0), s.opacity);
    #ifdef TRANSMISSION
      if (isGlass) passed = mix(vec3(1), toSrgb(toLinear(glazing.tint) * exp(-glazing.absorption * glazing.thickness)), s.opacity);
    #endif
    if (isLinearPicture) passed = toLinear(passed);
    if (${OUTPUT} != ${Output.multiply}) passed /= max(dot(passed, vec3(1.0 / 3.0)), 1e-3);
    fragColor = vec4(sqrt(passed) * 0.5, 0);`,
  head: 'uniform bool isLinearPicture; out vec4 fragColor;',
  state: { ...OPAQUE_STATE, depthWrite: false, blend: blendState(['dst color', 'src color'], ['zero', 'one']) },
};

export function rehearseGuide(painter: Painter, filters: Queue): void {
  painter.draw(painter.batch(painter.view.visible), DEPTHS);
  painter.fill(SPREAD);
  if (filters.count === 0) return;
  painter.fill(ENLARGE);
  painter.draw(painter.batch(filters), HUES);
}

export function listFilters(queue: Queue, { entities, count }: Queue, isFilter: (drawable: number) => boolean): Queue {
  resetQueue(queue, 0);
  for (let i = 0; i < count; i++) if (isFilter(entities[i])) append(queue, entities[i]);
  return queue;
}

/** Makes the image that tells glass how deep the things in each inner view lie, and how they tint what is behind them. */
export function createGuide({ renderer }: PluginContext, isFilter: (drawable: number) => boolean): DrawGuide {
  const filters = createQueue();

  /** Paints with the view shrunk into a picture of this size. */
  function paintIn<Result>(
    view: View,
    width: number,
    height: number,
    paint: (painter: Painter) => Result,
  ): Result | undefined {
    const own = { width: view.width, height: view.height };
    const viewport = { ...view.viewport };
    const [x, y] = [Math.round((viewport.x * width) / own.width), Math.round((viewport.y * height) / own.height)];
    view.viewport.width = Math.max(Math.round(((viewport.x + viewport.width) * width) / own.width) - x, 1);
    view.viewport.height = Math.max(Math.round(((viewport.y + viewport.height) * height) / own.height) - y, 1);
    Object.assign(view.viewport, { x, y });
    try {
      return renderer.paintAside(Object.assign(view, { width, height }), paint);
    } finally {
      Object.assign(Object.assign(view, own).viewport, viewport);
    }
  }

  return (views) => {
    const [first] = views;
    const shrinking = Math.min(SIDE / Math.max(first.width, first.height), 1);
    const [width, height] = [first.width, first.height].map((side) => Math.ceil(side * shrinking));
    const levels = Math.min(Math.floor(Math.log2(Math.max(width, height))) + 1, LEVELS);
    const depthsOf = (painter: Painter): Image =>
      painter.image('inner depths', { format: 'rgba8', isFine: true, levels, sampling: SMOOTH });

    /** Covers a whole guide with a pass. */
    function fill(
      name: string,
      size: number[],
      pass: ScreenPass,
      uniformsOf: (painter: Painter) => object,
    ): Image | undefined {
      const viewport = { ...first.viewport };
      Object.assign(first.viewport, { x: 0, y: 0, width: first.width, height: first.height });
      const guide = paintIn(first, size[0], size[1], (painter) => {
        const uniforms = { ...uniformsOf(painter), guideSize: size };
        const image = painter.image(name, { format: 'rgba8', isFine: true, sampling: SMOOTH });
        painter.target({ colors: [image] });
        painter.discard({ colors: [image] });
        painter.fill(pass, uniforms);
        return image;
      });
      Object.assign(first.viewport, viewport);
      return guide;
    }

    for (const view of views) {
      paintIn(view, width, height, (painter) => {
        painter.target({
          colors: [depthsOf(painter)],
          depth: painter.image('inner depths depth', { format: 'depth' }),
        });
        painter.scissor({ x: 0, y: 0, width, height });
        if (view === first) painter.clear({ color: [0, 0, 0, 0], depth: 1 });
        painter.scissor();
        painter.draw(painter.batch(view.visible), DEPTHS);
      });
    }
    const guide = fill('inner guide', [width, height], SPREAD, (painter) => {
      painter.makeMipmaps(depthsOf(painter), painter.view.viewport, levels - 1);
      return { depths: depthsOf(painter) };
    });

    let sharp: Image | undefined;
    for (const view of views) {
      if (view.showsBackground || listFilters(filters, view.visible, isFilter).count === 0) continue;
      const image = (sharp ??= fill('sharp inner guide', [first.width, first.height], ENLARGE, () => ({
        source: guide,
      })));
      renderer.paintAside(view, (painter) => {
        const batch = painter.batch(filters);
        painter.target({ colors: [image!] });
        for (let i = 0; i < 2; i++)
          painter.draw(batch, HUES, { isLinearPicture: (view.features & LINEAR_OUTPUT) !== 0 });
      });
    }
    return sharp ?? guide;
  };
}
