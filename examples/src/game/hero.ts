import { sphere } from '@pellucid/core';
import type { ShadowedEngine } from '../kit/shadowed-engine.ts';
import { groundHeight } from './level.ts';
import { type Look, ease, place, resize, turnToward } from './look.ts';
import { createShield } from './materials.ts';
import { GOLD, type Props } from './props.ts';
import { SHIELD_RADIUS } from './rules.ts';

const CLOAK = [0.95, 0.3, 0.25];
const HAT = [0.95, 0.8, 0.55];
const SKIN = [1, 0.8, 0.65];
const WOOD = [0.4, 0.26, 0.2];
/** The lantern hangs too close to light its bearer from all sides. */
const WARMTH = [0.16, 0.05, 0.02];

/** The lantern bearer and the shield. */
export function addHero(engine: ShadowedEngine, props: Props): Look {
  const { Fade, Light, Transparency } = engine.components;
  const hero = engine.spawn({ Transform: { scale: 1.15 }, Fade: {} });
  const onHero = { parent: hero };
  props.turned(
    onHero,
    9,
    [
      [0.1, 0.85, CLOAK],
      [0.25, 0.68, CLOAK],
      [0.38, 0.08, CLOAK],
      [0, 0.08, CLOAK],
    ],
    WARMTH,
  );
  props.turned(
    onHero,
    9,
    [
      [0.2, 1.15, SKIN],
      [0.23, 0.95, SKIN],
      [0.1, 0.78, SKIN],
    ],
    WARMTH,
  );
  props.turned(
    onHero,
    9,
    [
      [0, 1.62, HAT],
      [0.2, 1.2, HAT],
      [0.44, 1.1, HAT],
      [0, 1.1, HAT],
    ],
    WARMTH,
  );
  for (const x of [-0.08, 0.08]) {
    props.turned({ parent: hero, position: [x, 0.97, 0.21] }, 5, [
      [0, 0.05, WOOD],
      [0.035, 0, WOOD],
      [0, -0.05, WOOD],
    ]);
  }
  const staff = props.turned({ parent: hero, position: [0.52, 0, 0.3] }, 5, [
    [0.025, 1.3, WOOD],
    [0.025, 0.1, WOOD],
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
  engine.set(lantern, { Light: { type: 'point', color: GOLD, range: 6 } });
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
    place(engine, hero, x, y + Math.abs(Math.sin(time * 11)) * speed * 0.025, z);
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
