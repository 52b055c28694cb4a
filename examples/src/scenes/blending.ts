/**
 * Blend playground
 *
 * Three discs over a picture, with any preset or any GL factors and equations. A custom blend covers the whole quad,
 * clear corners included, and the chequers show wherever it leaves the canvas's alpha below one.
 */
import { quad } from '@pellucid/core';
import { BLEND_EQUATIONS, BLEND_FACTORS, BLEND_PRESETS, transparency } from '@pellucid/render-transparency';
import type { BlendPreset, CustomBlend } from '@pellucid/render-transparency';
import { ringedDisc, sunset } from '../art/posters.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { JEWELS } from '../kit/color.ts';
import { TURN, animate } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas, clearColor: [0, 0, 0, 0] })).use(transparency());
  stage.element.style.background = 'repeating-conic-gradient(#171a28 0 25%, #22263a 0 50%) 0 0 / 24px 24px';
  orbitCamera(engine, stage.canvas, { target: [0.6, 0, 0], distance: 8.5, pitch: 0, minPitch: -1, sway: 0 });

  const geometry = engine.createGeometry(quad());
  engine.spawn({
    Transform: { scale: [12, 7.5, 1], position: [0.6, 0, -0.4] },
    Mesh: { geometry, texture: engine.createTexture(sunset()), unlit: true },
  });
  const texture = engine.createTexture(ringedDisc());
  const discs = [JEWELS[0], JEWELS[2], JEWELS[3]].map((color, order) =>
    engine.spawn({
      Transform: { scale: 3.2 },
      Mesh: { geometry, texture, color, unlit: true, doubleSided: true },
      Transparency: { order },
    }),
  );
  animate(engine, (time) => {
    discs.forEach((disc, i) => {
      const angle = (i / 3 + time / 40) * TURN;
      engine.set(disc, { Transform: { position: [Math.sin(angle) * 0.85 - 0.4, Math.cos(angle) * 0.85, i * 0.1] } });
    });
  });

  const settings = { blend: 'alpha' as BlendPreset | 'custom', opacity: 0.7, color: [1, 0.6, 0.2], alpha: 0.5 };
  const custom: Required<Omit<CustomBlend, 'constant'>> = {
    src: 'src alpha',
    dst: 'one minus src alpha',
    equation: 'add',
    srcAlpha: 'one',
    dstAlpha: 'one minus src alpha',
    alphaEquation: 'add',
  };

  function apply(): void {
    const constant = [...settings.color, settings.alpha];
    const blend = settings.blend === 'custom' ? { ...custom, constant } : settings.blend;
    try {
      for (const disc of discs) engine.set(disc, { Transparency: { blend, opacity: settings.opacity } });
      stage.say(`blend: ${JSON.stringify(blend, null, 1).replace(/\s+/g, ' ')}`);
    } catch (error) {
      // A refused change changes nothing, so the last legal blend stays on show.
      stage.say((error as Error).message, 'error');
    }
  }

  const preset = stage.gui.add(settings, 'blend', [...BLEND_PRESETS, 'custom']);
  stage.gui.add(settings, 'opacity', 0, 1);
  const folder = stage.gui.addFolder('Custom').onChange(() => preset.setValue('custom'));
  for (const key of Object.keys(custom) as (keyof typeof custom)[]) {
    folder.add(custom, key, /equation/i.test(key) ? [...BLEND_EQUATIONS] : [...BLEND_FACTORS]);
  }
  folder.addColor(settings, 'color').name('constant colour');
  folder.add(settings, 'alpha', 0, 1).name('constant alpha');
  stage.gui.onChange(apply);
  apply();
  stage.run(engine);
}
