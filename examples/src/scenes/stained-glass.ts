/**
 * Stained glass
 *
 * The wall is a cutout and casts its shape; the glass tints the light that passes. One `Volume` of dust
 * fills the nave, and the same coloured shadow that falls on the floor draws the shafts in it.
 */
import { quad } from '@pellucid/core';
import { shadows, transparency, volumes } from '@pellucid/render-transparency';
import { piercedMasonry, stainedGlass } from '../art/chapel-wall.ts';
import { NAVE, buildChapel } from '../art/chapel.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { rgb } from '../kit/color.ts';
import { animate } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas, clearColor: rgb('#0c0a16') }))
    .use(transparency())
    .use(shadows())
    .use(volumes());
  const view = {
    target: [0.3, 2.75, 2],
    distance: 13.2,
    yaw: -0.3,
    pitch: 0.06,
    minPitch: -0.1,
    sway: 0.07,
    span: 0.8,
  };
  orbitCamera(engine, stage.canvas, { ...view, lens: { fov: 50 } });
  buildChapel(engine);

  const geometry = engine.createGeometry(quad({ width: NAVE, height: NAVE }));
  const at = (z: number): { position: number[] } => ({ position: [0, NAVE / 2, z] });
  engine.spawn({
    Transform: at(0),
    Mesh: { geometry, texture: engine.createTexture(piercedMasonry()), doubleSided: true },
    Transparency: { mode: 'cutout' },
  });
  const glass = engine.spawn({
    Transform: at(-0.02),
    Mesh: { geometry, texture: engine.createTexture(stainedGlass()), unlit: true },
    Transmission: { ior: 1 },
  });
  // The daylight that the glass filters.
  engine.spawn({ Transform: { ...at(-0.1), scale: 0.85 }, Mesh: { geometry, unlit: true }, Shadows: { cast: false } });

  engine.spawn({ Light: { type: 'ambient', color: rgb('#2a2340') } });
  // Stands in for what bounces off the floor.
  engine.spawn({ Transform: { position: [0, -1, 5] }, Light: { type: 'point', color: rgb('#2a1c2a'), range: 14 } });
  const sun = engine.spawn({
    Light: { color: rgb('#fff2dc'), intensity: 1.6 },
    ShadowMap: { resolution: 2048, extent: 32 },
  });

  // It ends at the window, so that the sunlit air outside does not glow.
  const dust = engine.spawn({
    Transform: { position: [0, 4.5, 5.05], scale: [NAVE, 9, 10] },
    Volume: {
      color: [5, 5, 5],
      ambient: 0.1,
      noise: 0.6,
      noiseScale: 1.6,
      drift: [0.15, 0.08, 0],
      forwardScattering: 0.35,
    },
  });

  const settings = { height: 1.1, bearing: 0.25, tint: 1, haze: 0.42 };
  animate(engine, (time) => {
    const sideways = settings.bearing + 0.12 * Math.sin(time / 7);
    const alongRay = (z: number): number[] => [sideways * z, 5 - settings.height * z, z];
    engine.set(sun, { Transform: { position: alongRay(0), lookAt: alongRay(1) } });
    engine.set(glass, { Transparency: { opacity: settings.tint } });
    engine.set(dust, { Volume: { density: settings.haze * 0.06 } });
  });

  stage.gui.add(settings, 'height', 0.4, 1.6).name('sun height');
  stage.gui.add(settings, 'bearing', -0.6, 0.6).name('sun bearing');
  stage.gui.add(settings, 'tint', 0, 1).name('glass colour');
  stage.gui.add(settings, 'haze', 0, 1);
  stage.run(engine);
}
