import { addCamera } from './camera.ts';
import { createControls } from './controls.ts';
import type { GameEngine } from './engine.ts';
import { addGhosts } from './ghosts.ts';
import { addGlade } from './glade.ts';
import { addHero } from './hero.ts';
import { createHud } from './hud.ts';
import { addFireflies, addSparks } from './particles.ts';
import { GOLD, SPECTRAL, createProps } from './props.ts';
import { type Announce, type Happening, type Round, advance, createRound } from './rules.ts';
import { addTrees } from './trees.ts';
import { addShrine, addWisps } from './wisps.ts';

export interface Game {
  readonly round: Round;
  /** Takes away the overlay and the listeners. The entities go with the engine. */
  dispose(): void;
}

const BURSTS: Record<Happening, { color: number[]; count: number }> = {
  gather: { color: GOLD, count: 30 },
  banish: { color: SPECTRAL, count: 45 },
  hurt: { color: [1, 0.3, 0.35], count: 30 },
  win: { color: GOLD, count: 120 },
};

/** Fills an engine with the game, and lays its controls over `element`. */
export function createGame(engine: GameEngine, element: HTMLElement): Game {
  const props = createProps(engine);
  addFireflies(engine, props);
  const hud = createHud(element);
  const looks = [
    addCamera(engine),
    addGlade(engine, props),
    addTrees(engine),
    addHero(engine, props),
    addGhosts(engine),
    addWisps(engine, props),
    addShrine(engine, props),
    hud.show,
  ];

  let round = createRound();
  let time = 0;
  const listening = new AbortController();
  const readIntent = createControls(hud, () => (round = createRound()), listening.signal);

  const burst: Announce = (happening, { x, z }) => {
    const { color, count } = BURSTS[happening];
    engine.set(addSparks(engine, props, color, 4.5), {
      Transform: { position: [x, 1.3, z] },
      Emitter: { burst: count, despawnWhenDone: true },
    });
  };

  engine.addSystem('update', function play(_, dt) {
    time += dt;
    advance(round, readIntent(), dt, burst);
    for (const look of looks) look(round, dt, time);
  });

  return {
    get round() {
      return round;
    },
    dispose() {
      listening.abort();
      hud.remove();
    },
  };
}
