/**
 * A crowd of 100,000
 *
 * Every star, cloud and crystal is an entity of its own, moved and sorted each frame. They mix meshes, textures, and
 * alpha and additive blending, and still merge into a draw call or two.
 */
import { box, pyramid, quad } from '@pellucid/core';
import { transparency } from '@pellucid/render-transparency';
import { glow, puff, star } from '../art/sprites.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { ramp, rgb } from '../kit/color.ts';
import { TURN, angles, animate } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { createRandom } from '../kit/random.ts';

const MOST = 100_000;
const RADIUS = 10;
const COLORS = ['#ffe9b8', '#ffa56b', '#ff5f9e', '#9468ff', '#3f8cff', '#4fe0f0'].map(rgb);

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas, clearColor: rgb('#070816'), antialias: false })).use(
    transparency(),
  );
  orbitCamera(engine, stage.canvas, { target: [0, -1.6, 0], distance: 21, pitch: 0.55, minPitch: -1.5 });
  const [sprite, ...crystals] = [quad(), pyramid(), box()].map((shape) => engine.createGeometry(shape));
  const [spark, twinkle, cloud] = [glow(), star(), puff()].map((picture) => engine.createTexture(picture));

  const random = createRandom(7);
  const scatter = (): number => random(-1, 1) * random() * random(0.3, 1);
  const crowd: number[] = [];
  const [radii, phases] = [new Float32Array(MOST), new Float32Array(MOST)];

  function spawnMember(index: number): number {
    const out = index < 12 ? 0.02 : random() ** 0.8;
    radii[index] = out * RADIUS * (1 + scatter() * out * 0.35);
    phases[index] = ((index % 3) / 3 + out * 0.8 + scatter() * (index % 4 ? 0.17 : 0.9)) * TURN;
    const position = [0, scatter() * (0.45 + 1.6 * Math.exp(-out * 7)), 0];
    const color = ramp(COLORS, out + scatter() * 0.3);
    const billboard = (texture: typeof spark, scale: number, opacity: number, tint?: number[]): number =>
      engine.spawn({
        Transform: { position, scale },
        Mesh: { geometry: sprite, texture, color: tint ?? color, unlit: true },
        Billboard: { roll: texture === cloud ? random(0, TURN) : 0 },
        Transparency: { blend: tint ? 'alpha' : 'additive', opacity },
      });

    // Large sprites cost fill rate, so only the first few members are clouds.
    if (index < 12) return billboard(spark, random(4, 9), 0.02);
    if (index < 700) return billboard(cloud, random(1.2, 3), 0.03 + 0.07 * Math.sin(out * Math.PI));
    if (index < 1000) return billboard(cloud, random(0.5, 1.3), 0.6 * out * out, rgb('#120a24'));
    if (index % 97 === 0) return billboard(twinkle, random(0.15, 0.45), 0.9);
    if (index % 10) return billboard(spark, random(0.03, 0.1), random(0.3, 0.7) + out * 0.3);
    return engine.spawn({
      Transform: { position, scale: random(0.015, 0.04), rotation: angles(random(0, 360), random(0, 360)) },
      Mesh: { geometry: crystals[index % 20 ? 0 : 1], color, unlit: true },
      Transparency: { opacity: 0.7 },
    });
  }

  function resize(count: number): void {
    while (crowd.length < count) crowd.push(spawnMember(crowd.length));
    while (crowd.length > count) engine.despawn(crowd.pop()!);
  }

  animate(engine, (time) => {
    const { x, z } = engine.components.Transform.position;
    for (let i = 0; i < crowd.length; i++) {
      const angle = phases[i] - time * 0.06 + 0.05 * Math.sin(time * 0.4 + i);
      x[crowd[i]] = Math.cos(angle) * radii[i];
      z[crowd[i]] = Math.sin(angle) * radii[i];
    }
  });

  const settings = { entities: MOST };
  resize(settings.entities);
  stage.gui.add(settings, 'entities', 1000, MOST, 1000).onChange(resize);
  stage.gui.add(engine.transparency, 'sortBy', { on: 'auto', off: 'none' }).name('sorting');
  stage.run(engine);
}
