import { type CoreComponents, type Engine, quad } from '@pellucid/core';
import type { TransparencyComponents } from '@pellucid/render-transparency';
import { glow, puff } from '../art/sprites.ts';
import { createSpectre } from '../game/materials.ts';
import { ghost } from '../game/models.ts';
import { angles, animate, onCircle } from '../kit/motion.ts';

/** Ghosts that drift through the pillars, in mist whose soft edges need the host's depth. */
export function addHaunting(engine: Engine<CoreComponents & TransparencyComponents>): void {
  const sprite = { geometry: engine.createGeometry(quad()), unlit: true };
  const [cloud, light] = [puff(), glow()].map((picture) => engine.createTexture(picture));
  for (let i = 0; i < 16; i++) {
    engine.spawn({
      Transform: { position: onCircle(i * 0.382, 2 + i * 0.3, 0), scale: [6, 2.2, 1] },
      Mesh: { ...sprite, texture: cloud, color: [0.5, 0.75, 0.95] },
      Billboard: { mode: 'upright' },
      Transparency: { opacity: 0.22 },
      SoftEdges: { distance: 1.2 },
    });
  }
  engine.spawn({
    Transform: { position: [0, 1.4, 0], scale: 4 },
    Mesh: { ...sprite, texture: light, color: [0.3, 1, 0.8] },
    Billboard: {},
    Transparency: { blend: 'additive' },
    SoftEdges: {},
  });

  const Mesh = { geometry: engine.createGeometry(ghost()), material: createSpectre(engine), unlit: true };
  const ghosts = Array.from({ length: 7 }, () => engine.spawn({ Mesh, Transparency: {} }));
  animate(engine, (time) =>
    ghosts.forEach((entity, i) => {
      const turns = i / ghosts.length + time * 0.03;
      const position = onCircle(turns, 3.4 + 1.3 * Math.sin(time * 0.4 + i * 2), 1.7 + 0.4 * Math.sin(time + i * 3));
      engine.set(entity, { Transform: { position, rotation: angles(8, turns * 360 + 30) } });
    }),
  );
}
