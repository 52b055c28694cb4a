/**
 * Stained glass
 *
 * The wall is a cutout and casts its shape; the glass multiplies, and tints the light that passes. The shafts are
 * sheets of additive haze that receive the same coloured shadow as the floor.
 */
import { quad } from '@pellucid/core';
import { shadows, transparency } from '@pellucid/render-transparency';
import { piercedMasonry, stainedGlass } from '../art/chapel-wall.ts';
import { NAVE, buildChapel } from '../art/chapel.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { rgb } from '../kit/color.ts';
import { animate } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';

const SHEETS = 20;
const SHEET_GAP = 0.36;

/** Each pixel looks up the light at a different depth between two sheets, which blurs them into a volume. */
const HAZE = `
  void surface(inout Surface s) {
    float jitter = fract(dot(gl_FragCoord.xy, vec2(0.7549, 0.5698)) + s.position.z * 1.37);
    s.position += s.toCamera / max(abs(s.toCamera.z), 0.3) * jitter * ${SHEET_GAP};
    s.normal = normalize(vec3(0, 1, -1));
    s.specular = 0.0;
    vec2 toEdge = min(s.uv, 1.0 - s.uv);
    s.alpha = smoothstep(0.0, 0.1, min(toEdge.x, toEdge.y));
  }`;

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas, clearColor: rgb('#0c0a16') }))
    .use(transparency())
    .use(shadows());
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
    Transparency: { blend: 'multiply', order: -1 },
  });
  // The daylight that the glass filters.
  engine.spawn({ Transform: { ...at(-0.1), scale: 0.85 }, Mesh: { geometry, unlit: true }, Shadows: { cast: false } });

  engine.spawn({ Light: { type: 'ambient', color: rgb('#1e1c36') } });
  // Stands in for what bounces off the floor.
  engine.spawn({ Transform: { position: [0, 1.5, 4.5] }, Light: { type: 'point', color: rgb('#5a3c58'), range: 11 } });
  const sun = engine.spawn({
    Light: { color: rgb('#fff2dc'), intensity: 1.45 },
    ShadowMap: { resolution: 2048, extent: 32 },
  });

  const material = engine.createMaterial({ name: 'haze', fragment: HAZE });
  const sheets = Array.from({ length: SHEETS }, () =>
    engine.spawn({ Mesh: { geometry, material }, Transparency: { blend: 'additive' }, Shadows: { cast: false } }),
  );

  const settings = { height: 1.1, bearing: 0.1, tint: 1, haze: 0.42 };
  animate(engine, (time) => {
    const sideways = settings.bearing + 0.12 * Math.sin(time / 7);
    const alongRay = (z: number): number[] => [sideways * z, 5 - settings.height * z, z];
    engine.set(sun, { Transform: { position: alongRay(0), lookAt: alongRay(1) } });
    engine.set(glass, { Transparency: { opacity: settings.tint } });
    sheets.forEach((sheet, i) => {
      engine.set(sheet, {
        Transform: { position: alongRay(0.05 + i * SHEET_GAP), scale: 0.75 },
        Mesh: { visible: settings.haze > 0 },
        Transparency: { opacity: settings.haze * 0.11 },
      });
    });
  });

  stage.gui.add(settings, 'height', 0.4, 1.6).name('sun height');
  stage.gui.add(settings, 'bearing', -0.6, 0.6).name('sun bearing');
  stage.gui.add(settings, 'tint', 0, 1).name('glass colour');
  stage.gui.add(settings, 'haze', 0, 1);
  stage.run(engine);
}
