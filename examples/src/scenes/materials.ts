/**
 * Custom materials
 *
 * One material waves and burns these banners. From the left they are opaque, cut out, hashed and blended, and each
 * casts the shadow of what the material made of it.
 */
import { cylinder, quad } from '@pellucid/core';
import { TECHNIQUES, shadows, transparency } from '@pellucid/render-transparency';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { JEWELS } from '../kit/color.ts';
import { angles } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { addStudio } from '../kit/studio.ts';

const VERTEX = `
  void displace(inout Vertex v) {
    float phase = v.uv.y * 7.0 + v.uv.x * 2.0 - time * 2.5 + v.origin.x;
    v.position.z += wind * v.uv.y * sin(phase);
    v.normal = normalize(vec3(0, wind * v.uv.y * 2.5 * cos(phase), 1));
  }`;

const FRAGMENT = `
  void surface(inout Surface s) {
    vec2 at = s.uv * vec2(9, 18);
    float pattern = 0.5 + 0.25 * (sin(at.x + 1.5 * sin(at.y * 0.7)) + sin(at.y + 1.5 * sin(at.x + time * 0.5)));
    float left = pattern + 0.5 - s.uv.y * 0.6 - burn;
    s.alpha *= smoothstep(-0.1, 0.1, left);
    s.emissive = vec3(1, 0.6, 0.15) * (1.0 - smoothstep(0.0, 0.18, abs(left)));
  }`;

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas })).use(transparency()).use(shadows());
  orbitCamera(engine, stage.canvas, { target: [0, 1.3, 1.8], distance: 10.5, pitch: 0.4 });
  engine.set(addStudio(engine, 'dusk').sun, { Transform: { position: [-2, 6, -2.5], lookAt: [0, 0, 0] } });

  const material = engine.createMaterial({
    name: 'banner',
    vertex: VERTEX,
    fragment: FRAGMENT,
    uniforms: { wind: 0.25, burn: 0.55 },
    reach: 0.5,
  });

  const geometry = engine.createGeometry(quad({ width: 1.4, height: 2.8, columns: 6, rows: 32 }));
  const queues = [undefined, { mode: 'cutout' }, { mode: 'hashed', opacity: 0.7 }, { opacity: 0.7 }] as const;
  queues.forEach((Transparency, i) =>
    engine.spawn({
      Transform: { position: [(i - 1.5) * 1.8, 2.1, 1.8] },
      Mesh: { geometry, material, color: JEWELS[[0, 2, 3, 4][i]], doubleSided: true },
      Transparency,
    }),
  );
  engine.spawn({
    Transform: { position: [0, 3.5, 1.8], rotation: angles(0, 0, 90) },
    Mesh: { geometry: engine.createGeometry(cylinder({ radius: 0.05, height: 7.4 })), color: [0.8, 0.65, 0.4] },
  });

  stage.gui.add(material.uniforms, 'wind', 0, 0.5);
  stage.gui.add(material.uniforms, 'burn', 0, 1.5);
  stage.gui.add(engine.transparency, 'technique', stage.techniques(TECHNIQUES));
  stage.run(engine);
}
