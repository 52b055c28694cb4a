import { sphere } from '@pellucid/core';
import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../test-kit/random.ts';
import { BLUE, RED, TECHNIQUES, countDifferences, expectColor } from '../../../test-kit/stage.ts';
import { createParticleStage, isLit } from './stage.ts';

const { between } = createRandom(4);
const CARDS = Array.from({ length: 40 }, (_, i) => ({
  position: [between(-2.5, 2.5), between(-2.5, 2.5), between(-6, -3)],
  color: [0, 0, 0].map(() => Math.round(between(0, 255)) / 255),
  blend: ['alpha', 'alpha', 'alpha', 'additive', 'multiply'][i % 5],
}));

/** Draws the same cards as particles and as billboards, about a ball that they cut. */
function drawBothWays(technique, ball) {
  const { engine, emit, pane, draw } = createParticleStage({ technique });
  const Mesh = { geometry: engine.createGeometry(sphere({ radius: 1.5 })), color: BLUE, doubleSided: true };
  engine.spawn({ Transform: { position: [0, 0, -4.5] }, Mesh, ...ball });
  const emitters = CARDS.map(({ position, color, blend }) =>
    emit(position, { color, opacity: 0.4, size: 1.5 }, { Transparency: { blend } }),
  );
  const picture = draw();
  emitters.forEach(engine.despawn);
  for (const { position, color, blend } of CARDS)
    pane(0, color, { blend, opacity: 0.4 }, { Transform: { position, scale: 0.75 }, Billboard: {} });
  expect(picture.count(isLit)).toBeGreaterThan(1000);
  return countDifferences(picture, draw(), 1);
}

describe('particles', () => {
  it.each(TECHNIQUES)('look as billboards do under %s', (technique) =>
    expect(drawBothWays(technique, { Transparency: { opacity: 0.5 } })).toBe(0),
  );

  it.each(['sorted', 'exact'])('look as billboards do behind and before glass under %s', (technique) =>
    expect(drawBothWays(technique, { Transmission: { thickness: 1 } })).toBe(0),
  );

  it('can be glass, each with its own turn', () => {
    const { emit, draw } = createParticleStage({ clearColor: [1, 1, 1, 1] });
    emit([0, 0, -5], { burst: 2 }, { Mesh: { color: [1, 0.5, 0] }, Transmission: { ior: 1.001, thickness: 0.01 } });
    expectColor(draw().centre, [1, 0.25, 0]);
  });

  it('need no peeling under exact, stretched or not, and agree with it', () => {
    const { engine, emit, draw } = createParticleStage({ technique: 'exact', maxLayers: 32 });
    const cloud = { burst: 60, spread: Math.PI, speed: 2, size: 0.6, opacity: 0.4, roll: [0, 6] };
    emit([0, 0, -5], { ...cloud, color: RED, stretch: 0.7 });
    emit([0, 0, -5], { ...cloud, color: BLUE });
    const picture = draw(1);
    expect([engine.transparency.stats.tangled, engine.stats.drawCalls]).toEqual([0, 1]);
    engine.transparency.technique = 'peel';
    expect(countDifferences(picture, draw(), 3)).toBe(0);
  });
});

it.each(['exact', 'peel', 'a-buffer'])('one stretch of a trail crosses a pane rightly under %s', (technique) => {
  const { engine, walk, pane, draw } = createParticleStage({ technique });
  pane(-4, BLUE, { opacity: 0.5 }, { Transform: { scale: 4 } });
  walk(engine.spawn({ Trail: { lifetime: 100, width: 1, opacity: 0.5, color: RED } }), [
    [-2, 0, -5],
    [2, 0, -3],
  ]);
  const picture = draw();
  expectColor(picture.at(24, 32), [0.25, 0, 0.5]);
  expectColor(picture.at(42, 32), [0.5, 0, 0.25]);
});
