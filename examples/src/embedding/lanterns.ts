import { type CoreComponents, type Engine, quad } from '@pellucid/core';
import type { TransparencyComponents } from '@pellucid/render-transparency';
import { lathe } from '../art/lathe.ts';
import { glow } from '../art/sprites.ts';
import { ramp, rgb } from '../kit/color.ts';
import { animate, onCircle } from '../kit/motion.ts';

const COUNT = 54;
const DYES = ['#ffc04a', '#ff8a30', '#ff4a5a'].map(rgb);

/** Brightest near the flame, which hangs low. */
const PAPER = `
  void surface(inout Surface s) {
    float facing = abs(dot(s.normal, s.toCamera)), low = smoothstep(0.3, -0.5, s.normal.y);
    s.color = s.color * (0.7 + 0.3 * facing) + vec3(0.4, 0.5, 0.35) * facing * facing * facing * low;
  }`;

/** Paper lanterns that spiral up between the pillars. */
export function addLanterns(engine: Engine<CoreComponents & TransparencyComponents>): void {
  // prettier-ignore
  const geometry = engine.createGeometry(lathe([[0.14, -0.28], [0.3, 0.3, 0.25], [0, 0.34]]));
  const material = engine.createMaterial({ name: 'paper', fragment: PAPER });
  const halo = { geometry: engine.createGeometry(quad()), texture: engine.createTexture(glow()), unlit: true };
  const lanterns = Array.from({ length: COUNT }, (_, i) => {
    const color = ramp(DYES, (i * 0.37) % 1);
    const parent = engine.spawn({ Mesh: { geometry, material, color, unlit: true }, Transparency: { opacity: 0.8 } });
    engine.spawn({
      Transform: { parent, scale: 2.4 },
      Mesh: { ...halo, color },
      Billboard: {},
      // After all the paper, so that each kind takes one draw.
      Transparency: { blend: 'additive', opacity: 0.45, order: 1 },
    });
    return parent;
  });

  animate(engine, (time) =>
    lanterns.forEach((lantern, i) => {
      const life = (i / COUNT + time * 0.025) % 1;
      const position = onCircle(i * 0.382 + time * 0.015, 1.3 + life * 2 + (i % 4) * 0.9, 0.4 + life * 5.5);
      engine.set(lantern, { Transform: { position, scale: Math.min(life * 15, (1 - life) * 6, 1) } });
    }),
  );
}
