/**
 * Still life
 *
 * Ice in a drink in a glass, bottles behind bottles, and smoke behind them all: each piece of glass tints and bends
 * whatever is behind it, other glass included. The ball is measured, so it turns the room upside down.
 */
import { type GeometryData, quad, sphere } from '@pellucid/core';
import { physical } from '@pellucid/render-physical';
import { shadows, transparency } from '@pellucid/render-transparency';
import { BLOWN, OUTLINES, iceCube } from '../art/glassware.ts';
import { type Outline, lathe } from '../art/lathe.ts';
import { panorama, toward } from '../art/panorama.ts';
import { SMOKE, buildRoom, evening } from '../art/window-seat.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { rgb } from '../kit/color.ts';
import { angles } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas, hdr: true, linearBlending: true }))
    .use(transparency({ technique: 'exact' }))
    .use(shadows())
    .use(physical());
  const view = { target: [-0.1, 0.88, 0], distance: 8.2, yaw: 0.06, pitch: 0.19, sway: 0.1, span: 1.02 };
  const { camera } = orbitCamera(engine, stage.canvas, { ...view, lens: { fov: 30, near: 0.5, far: 100 } });
  engine.set(camera, { ToneMapping: { exposure: 1.2 }, Bloom: { strength: 0.25 } });

  buildRoom(engine);
  engine.spawn({ Environment: { map: await engine.loadEnvironment(panorama(1024, evening)), background: true } });
  engine.spawn({
    Transform: { position: toward(-0.42, 0.52), lookAt: [0, 0, 0] },
    Light: { color: rgb('#ffe8c8'), intensity: 1.8 },
    ShadowMap: { resolution: 1280, extent: 13 },
  });

  const blown = engine.createMaterial({ name: 'blown glass', fragment: BLOWN });
  const glass = (shape: GeometryData, color: string, position: number[], Transmission = {}): number =>
    engine.spawn({
      Transform: { position },
      Mesh: { geometry: engine.createGeometry(shape), material: blown, color: rgb(color) },
      Physical: { roughness: 0 },
      Transmission: { thickness: 0.22, ...Transmission },
    });

  glass(lathe(OUTLINES.wine), '#b4e0a0', [-0.62, 0, -1.4]);
  glass(lathe(OUTLINES.flask, { flutes: 12, twist: 0.25 }), '#a8d8f4', [-1.1, 0, -0.2]);
  glass(lathe(OUTLINES.apothecary), '#fabcc4', [0, 0, -0.8]);
  glass(lathe(OUTLINES.carafe), '#f0ecf8', [1.15, 0, -0.6]);
  const frosted = glass(lathe(OUTLINES.apothecary), '#e4f6f0', [-2.15, 0, -1.2]);
  const ball = glass(sphere({ radius: 0.4, segments: 48 }), '#ffffff', [-0.95, 0.44, 1.5], { dispersion: 0.2 });

  const tumbler = glass(lathe(OUTLINES.tumbler, { flutes: 14 }), '#f2f6f6', [0.3, 0, 2.1], { thickness: 0.12 });
  const drink = glass(lathe(OUTLINES.drink), '#ffd070', [0.3, 0, 2.1], { ior: 1.35, thickness: 0.3 });
  // A little glow stands in for the light that is scattered inside.
  engine.set(drink, { Physical: { emissive: rgb('#582c00') } });
  for (const [position, rotation] of [
    [[-0.13, 0.84, 0.08], angles(25, 30, 20)],
    [[0.17, 0.72, -0.1], angles(-20, 10, 35)],
  ]) {
    const ice = glass(iceCube(), '#eef6fc', position, { ior: 1.31, thickness: 2.2 });
    engine.set(ice, { Transform: { parent: tumbler, rotation, scale: 0.38 }, Physical: { emissive: rgb('#363c44') } });
  }

  const solid = (outline: Outline, color: string, Transform: object, metalness = 0): number =>
    engine.spawn({
      Transform,
      Mesh: { geometry: engine.createGeometry(lathe(outline)), color: rgb(color) },
      Physical: { metalness, roughness: 0.4 },
    });
  solid(OUTLINES.ring, '#e8b868', { position: [-0.95, 0, 1.5] }, 1);
  solid(OUTLINES.ring, '#e8b868', { position: [1.3, 0, -1.9] }, 1);
  solid(OUTLINES.incense, '#a05030', { position: [1.3, 0.03, -1.9] });
  solid(OUTLINES.lemon, '#ffd830', { position: [1.45, 0.24, 1.3], rotation: angles(90, 65), scale: 0.9 });

  const geometry = engine.createGeometry(quad());
  const material = engine.createMaterial({ name: 'smoke', fragment: SMOKE });
  const smoke = [-1.89, -1.91].map((z) =>
    engine.spawn({
      Transform: { position: [1.3, 2.05, z], scale: 3.6 },
      Mesh: { geometry, material, color: rgb('#e4eeff'), unlit: true, doubleSided: true },
      Shadows: { cast: false },
    }),
  );

  const settings = { frost: 0.28, smoke: 0.8, measured: true };
  function apply(): void {
    engine.set(frosted, { Physical: { roughness: settings.frost } });
    engine.set(ball, { Transmission: { measured: settings.measured } });
    for (const sheet of smoke) engine.set(sheet, { Transparency: { opacity: settings.smoke } });
  }
  stage.gui.add(engine.transparency, 'technique', stage.techniques(['sorted', 'exact']));
  stage.gui.add(settings, 'frost', 0, 0.7);
  stage.gui.add(settings, 'smoke', 0, 1);
  stage.gui.add(settings, 'measured').name('measure the ball');
  stage.gui.onChange(apply);
  apply();
  stage.run(engine);
}
