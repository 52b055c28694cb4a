import type { GameEngine } from './engine.ts';
import { SHRINE, WISP_HOMES, groundHeight } from './level.ts';
import { type Look, ease, place, resize } from './look.ts';
import { addSparks } from './particles.ts';
import { GOLD, type Props } from './props.ts';
import { countGathered } from './rules.ts';

const STONE = [0.72, 0.68, 0.75];
const ROOF = [0.75, 0.3, 0.3];

/** Wisps wait at home, then circle the player, and at last the shrine. */
export function addWisps(engine: GameEngine, props: Props): Look {
  const { Transform, Light } = engine.components;
  const entities = WISP_HOMES.map(({ x, z }) => {
    const wisp = props.halo({ position: [x, 1.2, z] }, GOLD);
    props.halo({ parent: wisp, scale: 0.5 }, [1, 1, 0.9]);
    engine.set(wisp, { Light: { type: 'point', color: GOLD, range: 3.5 } });
    return wisp;
  });
  // No children of the wisps, which would scale them.
  const wakes = entities.map(() => addSparks(engine, props, GOLD, 0.4));
  for (const wake of wakes) engine.set(wake, { Emitter: { rate: 8 } });

  return (round, dt, time) => {
    const isWon = round.phase === 'won';
    const centre = isWon ? SHRINE : round.player;
    const { position, scale } = Transform;
    for (let i = 0; i < entities.length; i++) {
      const [entity, wisp] = [entities[i], round.wisps[i]];
      const angle = time * 1.6 + (i / entities.length) * 2 * Math.PI;
      const [around, radius] = wisp.isGathered ? [centre, isWon ? 2 : 1.1] : [wisp, 0.15];
      const x = ease(position.x[entity], around.x + radius * Math.sin(angle), 6, dt);
      const y = ease(position.y[entity], (wisp.isGathered ? 2.3 : 1.3) + 0.2 * Math.sin(time * 2.3 + i), 6, dt);
      const z = ease(position.z[entity], around.z + radius * Math.cos(angle), 6, dt);
      place(engine, entity, x, y, z);
      resize(engine, entity, ease(scale.x[entity], wisp.isGathered ? 0.9 : 2.4, 4, dt));
      Light.intensity[entity] = wisp.isGathered ? 0 : 1.6;
      place(engine, wakes[i], x, y, z);
    }
  };
}

/** A stone lantern that brightens with each wisp. */
export function addShrine(engine: GameEngine, props: Props): Look {
  const { Transform, Light } = engine.components;
  const { x, z } = SHRINE;
  const foot = { position: [x, groundHeight(x, z) - 0.1, z], rotation: [0, 0.26, 0, 0.97] };
  const stone = (radius: number, y: number): [number, number, number[]] => [radius, y, STONE];
  const base = props.turned(foot, 6, [
    stone(0, 1.5),
    stone(0.6, 1.5),
    stone(0.24, 1.2),
    stone(0.3, 0.4),
    stone(0.7, 0.3),
    stone(0.75, 0),
  ]);
  props.turned({ parent: base }, 6, [
    [0, 3.1, ROOF],
    [0.12, 2.7, ROOF],
    [0.45, 2.35, ROOF],
    [0.95, 2.2, ROOF],
    [0, 2.15, ROOF],
  ]);
  const panes = props.turned(
    { parent: base },
    6,
    [
      [0.42, 2.2, GOLD],
      [0.42, 1.5, GOLD],
    ],
    [0.35, 0.2, 0.05],
  );
  engine.set(panes, { Mesh: { doubleSided: true }, Transparency: { opacity: 0.35 }, Glass: {} });
  const flame = props.halo({ parent: base, position: [0, 1.82, 0] }, GOLD);
  engine.set(flame, { Light: { type: 'point', color: GOLD, range: 13 } });
  const fountain = addSparks(engine, props, GOLD, 3);
  place(engine, fountain, x, 3, z);

  return (round, dt) => {
    const isWon = round.phase === 'won';
    const blaze = ease(Transform.scale.x[flame], isWon ? 5.5 : 1.2 + 0.3 * countGathered(round), 2, dt);
    resize(engine, flame, blaze);
    Light.intensity[flame] = Math.max(blaze - 1.2, 0) * 0.4;
    engine.components.Emitter.rate[fountain] = isWon ? 60 : 0;
  };
}
