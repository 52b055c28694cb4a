import { CLAMP } from '../draw/bounds.ts';
import type { Painter } from '../draw/painter.ts';
import type { Ending } from '../draw/passes.ts';
import type { ScreenPass } from '../draw/programs.ts';
import type { OwnRenderer } from '../draw/renderer.ts';
import type { PluginContext } from '../engine/engine.ts';
import { type Image, SMOOTH } from '../gpu/images.ts';
import type { Uniforms } from '../gpu/uniforms.ts';
import type { OwnScene } from '../scene/scene.ts';
import type { View } from '../scene/view.ts';
import { checkChoice } from '../support/errors.ts';
import { createRect } from '../support/rect.ts';

const STAGES = ['light', 'tone', 'display'] as const;

/** What a post step draws with. Each shader gets the uniforms that `POST_HEAD` declares. */
export interface PostPainter {
  readonly painter: Painter;
  /** A working image that is filtered, and that `fillImage` covers with a pass. */
  image(name: string, spec: Pick<Image, 'format' | 'width' | 'height'>): Image;
  fillImage(image: Image, pass: ScreenPass, uniforms?: Uniforms): void;
  /** Draws the next picture. A step does so once, as its last act. */
  finish(pass: ScreenPass, uniforms?: Uniforms): void;
}

/** Makes a new picture from a camera's. */
export interface PostStep {
  /** Before tone mapping, as it, or after it. Steps of one stage run in the order in which they were added. */
  stage: (typeof STAGES)[number];
  /** Whether it calls `painter.sceneDepth()`. */
  readsDepth?: boolean;
  appliesTo(view: View): boolean;
  /** It is also called by `warmUp`, with a painter that only takes notes. */
  draw(post: PostPainter): void;
}

/**
 * Steps hand the picture on through two working images. If nothing more is to be drawn in it, the last of those is shown
 * as it is, which spares a multisampled picture from being stored, filled and resolved again.
 */
function createChain({ scene, renderer, warn }: PluginContext): Set<PostStep> {
  const { device } = scene as OwnScene;
  const all = new Set<PostStep>();

  function run(painter: Painter, steps: PostStep[], ending: Ending | undefined): void {
    const { view } = painter;
    const { framebuffers } = device.gpu;
    const picture = painter.picture!;
    const { x, y, width, height } = view.viewport;
    const isReplaced = ending && width === view.width && height === view.height;
    let source = picture;
    let turn = 0;

    const nextImage = (): Image => painter.image(`post ${turn++ % 2}`, { format: picture.format, sampling: SMOOTH });

    function copy(from: Image, to: Image): Image {
      if (!(renderer as OwnRenderer).isRehearsing)
        framebuffers.copy({ colors: [from] }, { colors: [to] }, view.viewport, 'color');
      return to;
    }

    function fill(image: Image, area: View['viewport'], pass: ScreenPass, uniforms?: Uniforms): void {
      painter.target(image === picture ? undefined : { colors: [image] });
      // A tiled GPU would otherwise load what is about to be covered.
      if (image !== picture && !pass.state?.blend) painter.discard({ colors: [image] });
      framebuffers.viewport(area);
      painter.scissor(area);
      painter.fill(pass, { ...uniforms, postSource: source, postRect: [x, y, width, height] });
    }

    if (steps[0].stage === 'display' && renderer.isHdr()) painter.fill(CLAMP);
    if (steps.some((step) => step.readsDepth)) painter.sceneDepth();
    if (ending) painter.discard({ depth: ending.picture.depth });
    if (painter.samples > 1) {
      source = copy(picture, nextImage());
      if (isReplaced) painter.discard({ colors: [picture] });
    }
    for (const step of steps) {
      step.draw({
        painter,
        image: (name, spec) => painter.image(name, { ...spec, sampling: SMOOTH }),
        fillImage: (image, pass, uniforms) => fill(image, createRect(image.width, image.height), pass, uniforms),
        finish(pass, uniforms) {
          const next = step === steps.at(-1) && !isReplaced && source !== picture ? picture : nextImage();
          fill(next, view.viewport, pass, uniforms);
          source = next;
        },
      });
    }
    if (isReplaced) ending.replace(source);
    else if (source !== picture) copy(source, picture);
  }

  function drawSteps(painter: Painter, view: View, ending?: Ending): void {
    const steps = [...all].filter((step) => !view.outer && step.appliesTo(view));
    if (steps.length === 0) return;
    steps.sort((a, b) => STAGES.indexOf(a.stage) - STAGES.indexOf(b.stage));
    if (painter.picture) run(painter, steps, ending);
    else warn('post', "Tone mapping, bloom and effects leave a host's framebuffer alone. Use the host's own.");
  }

  renderer.addPass('post', drawSteps);
  renderer.addRehearsal(drawSteps);
  return all;
}

const chains = new WeakMap<object, Set<PostStep>>();

/** Returns the function that removes the step. */
export function addPostStep(context: PluginContext, step: PostStep): () => void {
  checkChoice("A post step's stage", step.stage, STAGES);
  const steps = chains.get(context.scene) ?? chains.set(context.scene, createChain(context)).get(context.scene)!;
  steps.add(step);
  return () => void steps.delete(step);
}
