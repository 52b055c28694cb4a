import { hasComponent, observe, onRemove } from 'bitecs';
import type { ScreenPass } from '../draw/programs.ts';
import type { OwnRenderer } from '../draw/renderer.ts';
import type { Plugin } from '../engine/engine.ts';
import { type Material, type MaterialUniform, createMaterials } from '../material/materials.ts';
import type { OwnScene } from '../scene/scene.ts';
import { checkChoice, checkOptions, fail, reasonOf, show } from '../support/errors.ts';
import { addPostStep } from './chain.ts';
import { effectPass } from './effect-pass.ts';

export interface EffectOptions<Values extends Record<string, MaterialUniform> = Record<string, MaterialUniform>> {
  /** What to call it in errors. */
  name?: string | undefined;
  /** GLSL that defines `vec4 effect(vec2 uv)`. It has `colorAt(uv)`, `depthAt(uv)`, `resolution` and `time`. */
  fragment: string;
  /** As a material's. */
  uniforms?: Values | undefined;
  /** 'display', the default, runs after tone mapping, on sRGB from 0 to 1. 'light' runs before it, on linear light. */
  stage?: 'display' | 'light' | undefined;
}

export interface Effect<Values = Record<string, MaterialUniform>> extends Pick<Material<Values>, 'uniforms'> {
  /** While this is false, it costs nothing. */
  enabled: boolean;
  /** Removes it. So does removing its camera. */
  dispose(): void;
}

export interface PostEffectsApi {
  /** Runs a fragment shader on a camera's picture. Effects of one stage run in the order in which they were added. */
  addEffect<Values extends Record<string, MaterialUniform> = Record<never, never>>(
    camera: number,
    options: EffectOptions<Values>,
  ): Effect<Values>;
}

/** Adds `engine.addEffect`. An effect's code and uniforms are kept as a material's are. */
export const postEffects = (): Plugin<unknown, PostEffectsApi> => (context) => {
  const { engine, scene, onDispose } = context;
  const { device, resources } = scene as OwnScene;
  const renderer = context.renderer as OwnRenderer;
  const { Camera } = engine.components;
  const recipes = createMaterials(resources.textures, resources.blank);
  const cameras = new Map<Pick<Effect, 'dispose'>, number>();
  let isDisposed = false;

  const disposeOf = (camera: number): void => cameras.forEach((own, effect) => own === camera && effect.dispose());
  onDispose(observe(engine.world, onRemove(Camera), disposeOf));
  onDispose(() => (isDisposed = true));

  function compile(options: Omit<EffectOptions, 'stage'>, isAfter: boolean): { code: Material; pass: ScreenPass } {
    let pass: ScreenPass;
    try {
      const code = recipes.create(options, (id) => {
        const recipe = recipes.registry.items[id]!;
        recipe.name = recipe.name.replace('material', 'post effect');
        pass = effectPass(recipe, isAfter);
        device.use(() => renderer.programs.forScreen(pass));
      });
      return { code, pass: pass! };
    } catch (error) {
      return fail(reasonOf(error).replace(/\b(the|a) material/i, '$1 post effect'));
    }
  }

  function addEffect(camera: number, options: EffectOptions): Effect {
    if (isDisposed) fail('This engine has been disposed. Create a new one.');
    if (typeof camera !== 'number' || !hasComponent(engine.world, camera, Camera))
      fail(`addEffect() takes an entity with a Camera first, not ${show(camera)}.`);
    checkOptions('addEffect()', options, ['name', 'fragment', 'uniforms', 'stage']);
    const { stage = 'display', ...source } = options;
    checkChoice("An effect's stage", stage, ['display', 'light']);
    if (typeof source.fragment !== 'string' || !/\beffect\s*\(/.test(source.fragment))
      fail('Give an effect a fragment: GLSL text that defines vec4 effect(vec2 uv).');
    const { code, pass } = compile(source, stage === 'display');
    const recipe = recipes.registry.items[code.id]!;
    const readsDepth = source.fragment.includes('depthAt');

    const remove = addPostStep(context, {
      stage,
      readsDepth,
      appliesTo: (view) => view.camera === camera && (effect.enabled || renderer.isRehearsing),
      draw({ painter, finish }) {
        const { width, height } = painter.view.viewport;
        const postDepth = readsDepth ? painter.sceneDepth() : undefined;
        finish(pass, { ...recipes.uniformsOf(recipe), postDepth, resolution: [width, height] });
      },
    });
    const effect: Effect = {
      uniforms: code.uniforms,
      enabled: true,
      dispose() {
        if (!cameras.delete(effect)) return;
        remove();
        code.dispose();
        device.use(() => renderer.programs.forget(pass));
      },
    };
    cameras.set(effect, camera);
    return effect;
  }

  return { api: { addEffect } as PostEffectsApi };
};
