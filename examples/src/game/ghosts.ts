import type { ShadowedEngine } from '../kit/shadowed-engine.ts';
import { GHOST_HOMES } from './level.ts';
import { type Look, ease, place, resize, turnToward } from './look.ts';
import { createSpectre } from './materials.ts';
import { ghost } from './models.ts';

export function addGhosts(engine: ShadowedEngine): Look {
  const { Transparency } = engine.components;
  const Mesh = { geometry: engine.createGeometry(ghost()), material: createSpectre(engine), unlit: true };
  const entities = GHOST_HOMES.map(() => engine.spawn({ Mesh, Transparency: {} }));

  return ({ ghosts, phase }, dt, time) => {
    for (let i = 0; i < ghosts.length; i++) {
      const { x, z, heading, banishedFor } = ghosts[i];
      const entity = entities[i];
      // It shows a second before it can do harm.
      const presence = ease(Transparency.opacity[entity], Number(banishedFor < 1 && phase !== 'won'), 5, dt);
      Transparency.opacity[entity] = presence;
      place(engine, entity, x, 1.7 + 0.15 * Math.sin(time * 2 + i), z);
      resize(engine, entity, 1.8 - 0.7 * presence);
      turnToward(engine, entity, heading, dt);
    }
  };
}
