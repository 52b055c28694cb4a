import { sphere } from '@pellucid/core';
import type { GameEngine } from './engine.ts';
import { addBody } from './hero-body.ts';
import { createGait } from './hero-clips.ts';
import { groundHeight } from './level.ts';
import { type Look, ease, place, resize, turnToward } from './look.ts';
import { createShield } from './materials.ts';
import { GOLD, type Props } from './props.ts';
import { SHIELD_RADIUS } from './rules.ts';

const WOOD = [0.4, 0.26, 0.2];

/** The lantern bearer and the shield. */
export function addHero(engine: GameEngine, props: Props): Look {
  const { Fade, Light, Transparency } = engine.components;
  const hero = engine.spawn({ Transform: { scale: 1.15 }, Fade: {} });
  const { staffArm } = addBody(engine, hero);
  const keepPace = createGait(engine, hero);
  const staff = props.turned({ parent: staffArm, position: [0.31, -0.75, 0.06] }, 5, [
    [0.025, 1.3, WOOD],
    [0.025, 0, WOOD],
  ]);
  const lantern = props.turned(
    { parent: staff, position: [0, 1.42, 0] },
    6,
    [
      [0, 0.17],
      [0.11, 0.08],
      [0.08, -0.12],
      [0, -0.12],
    ],
    GOLD,
  );
  engine.set(lantern, { Light: { type: 'point', color: GOLD, range: 6 }, ShadowMap: { strength: 0.85 } });
  props.halo({ parent: lantern, scale: 1.9 }, GOLD, 0.8);

  const shield = engine.spawn({
    Mesh: {
      geometry: engine.createGeometry(sphere({ radius: SHIELD_RADIUS })),
      material: createShield(engine),
      unlit: true,
      doubleSided: true,
    },
    Transparency: { opacity: 0 },
    SoftEdges: { distance: 0.3 },
    Light: { type: 'point', color: [0.3, 0.8, 1], range: 4, intensity: 0 },
    Shadows: { cast: false },
  });

  return (round, dt, time) => {
    const { x, z, heading, speed, safeFor } = round.player;
    const y = groundHeight(x, z);
    place(engine, hero, x, y, z);
    keepPace(round.phase === 'playing' ? speed : 0);
    turnToward(engine, hero, heading, dt);
    const isLost = round.phase === 'lost';
    const blink = safeFor > 0 ? 0.55 + 0.3 * Math.sin(time * 14) : 1;
    Fade.opacity[hero] = ease(Fade.opacity[hero], isLost ? 0.2 : blink, 15, dt);
    Light.intensity[lantern] = ease(Light.intensity[lantern], isLost ? 0 : 1.9 + 0.15 * Math.sin(time * 9), 8, dt);

    const raised = ease(Transparency.opacity[shield], Number(round.shield.isUp), 14, dt);
    Transparency.opacity[shield] = Light.intensity[shield] = raised;
    engine.components.Mesh.visible[shield] = Number(raised > 0);
    place(engine, shield, x, y + 0.9, z);
    resize(engine, shield, 0.5 + raised / 2);
  };
}
