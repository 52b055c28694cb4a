/**
 * Lanternwood
 *
 * A small game. The water, the shield and the ghosts are custom materials, the mist has soft edges, and trees fade
 * when they hide you.
 */
import { createEngine } from '@pellucid/core';
import { shadows, transparency } from '@pellucid/render-transparency';
import type { Stage } from '../gallery/stage.ts';
import { type Game, createGame } from '../game/game.ts';

export default function (stage: Stage): Game {
  const engine = createEngine({ canvas: stage.canvas })
    .use(transparency({ technique: 'exact' }))
    .use(shadows());
  stage.run(engine);
  return createGame(engine, stage.element);
}
