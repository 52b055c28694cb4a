/**
 * Lanternwood
 *
 * A small game, with a skinned hero, emitters, water that refracts, and trees that fade when they hide you.
 */
import type { Stage } from '../gallery/stage.ts';
import { createGameEngine } from '../game/engine.ts';
import { type Game, createGame } from '../game/game.ts';

export default async function (stage: Stage): Promise<Game> {
  const engine = await createGameEngine({ canvas: stage.canvas });
  engine.transparency.technique = 'exact';
  stage.run(engine);
  return createGame(engine, stage.element);
}
