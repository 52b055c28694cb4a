import { type Painter, type PluginContext, type PostPainter, type View, addPostStep } from '@pellucid/core/plugin';
import { type Backdrop, NO_BACKDROP, layClearColor, layEarlierPicture } from './backdrop.ts';
import { drawGlow } from './bloom.ts';
import { CURVE_NAMES, bloomFields, toneMappingFields, within } from './components.ts';
import { tonePassFor } from './tone-pass.ts';

/** Keeps products finite. */
const MOST_GAIN = 1e9;

/** Defines `ToneMapping` and `Bloom`, which share one pass over the picture. Call it before a sky's pass is added. */
export function addPost(context: PluginContext): void {
  const { engine, renderer, defineComponent } = context;
  const { Camera } = engine.components;
  const tones = defineComponent({ name: 'ToneMapping', fields: toneMappingFields });
  const blooms = defineComponent({ name: 'Bloom', fields: bloomFields });
  const [ToneMapping, Bloom] = [tones.component, blooms.component];
  /** That of the camera that is drawing. */
  let backdrop: Backdrop = NO_BACKDROP;

  const exposureOf = (camera: number): number =>
    tones.present[camera] ? within(ToneMapping.exposure[camera], MOST_GAIN) : 1;

  function clearColorOf(camera: number): number[] {
    const { r, g, b, a } = Camera.clearColor;
    const own = [r[camera], g[camera], b[camera], a[camera]];
    return own.some(Number.isNaN) ? Array.from(engine.clearColor) : own;
  }

  function layBackdrop(painter: Painter, { camera, uniforms, showsBackground }: View): void {
    if (showsBackground === false) return;
    if (!tones.present[camera] || !painter.picture) backdrop = NO_BACKDROP;
    else if (Camera.clear[camera]) backdrop = layClearColor(painter, clearColorOf(camera), exposureOf(camera));
    else backdrop = layEarlierPicture(painter, exposureOf(camera));
    uniforms.pageShare = backdrop === NO_BACKDROP ? 1 : 1 - clearColorOf(camera)[3];
  }

  function glowOf(post: PostPainter, camera: number): object {
    const [threshold, radius] = [within(Bloom.threshold[camera], MOST_GAIN), within(Bloom.radius[camera], 1)];
    return {
      glowImage: drawGlow(post, { exposure: exposureOf(camera), threshold, radius }),
      glowStrength: within(Bloom.strength[camera], MOST_GAIN),
    };
  }

  function draw(post: PostPainter): void {
    const { view, samples } = post.painter;
    const { camera } = view;
    const curve = tones.present[camera] ? (CURVE_NAMES[ToneMapping.curve[camera]] ?? 'neutral') : 'clamp';
    const hasGlow = blooms.present[camera] === 1;
    post.finish(tonePassFor(curve, hasGlow, !Camera.clear[camera] && curve !== 'clamp'), {
      ...backdrop,
      ...(hasGlow && glowOf(post, camera)),
      exposure: exposureOf(camera),
      isMultisampled: samples > 1,
    });
  }

  renderer.addPass('setup', layBackdrop);
  renderer.addRehearsal(layBackdrop);
  addPostStep(context, {
    stage: 'tone',
    appliesTo: ({ camera }) => Boolean(tones.present[camera] || blooms.present[camera]),
    draw,
  });
}
