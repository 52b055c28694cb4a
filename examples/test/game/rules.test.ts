import { expect, test } from 'vitest';
import { createRandom } from '../../src/kit/random.ts';
import { CENTRE, GLADE_RADIUS, SHRINE, TREES, TRUNK_RADIUS, distance } from '../../src/game/level.ts';
import { POINTS, advance, createRound } from '../../src/game/rules.ts';
import { autopilot } from './autopilot.ts';

const STILL = { x: 0, z: 0, shield: false };

function play(round, seconds, decide, dt = 1 / 60) {
  const happenings = [];
  for (let time = 0; time < seconds; time += dt) advance(round, decide(round), dt, (what) => happenings.push(what));
  return happenings;
}

test('nothing happens until the player moves', () => {
  const round = createRound();
  play(round, 30, () => STILL);
  expect(round).toEqual(createRound());
});

test.each([144, 60, 10])('it can be won at %i frames a second, and the score adds up', (rate) => {
  const round = createRound();
  const happenings = play(round, 60, autopilot, 1 / rate);
  const count = (what) => happenings.filter((other) => other === what).length;
  expect([round.phase, count('gather'), count('win')]).toEqual(['won', 7, 1]);
  expect(round.score).toBe(7 * POINTS.wisp + count('banish') * POINTS.ghost + (3 - count('hurt')) * POINTS.heart);
});

test('the shrine stays dark without the wisps, and the ghosts get whoever waits there', () => {
  const round = createRound();
  const happenings = play(round, 60, ({ player }) => ({ ...STILL, x: SHRINE.x - player.x, z: SHRINE.z - player.z }));
  expect([round.phase, round.hearts, happenings]).toEqual(['lost', 0, ['hurt', 'hurt', 'hurt']]);
});

test('a shield that is held runs out, and stays down until it has some charge', () => {
  const round = createRound();
  const hold = (seconds) => (play(round, seconds, () => ({ ...STILL, shield: true })), round.shield.isUp);
  expect([hold(2.4), hold(0.2), hold(1.2), hold(0.4)]).toEqual([true, false, false, true]);
});

test('no walk leaves the glade or enters a trunk', () => {
  const random = createRandom(7);
  const round = createRound();
  round.ghosts.length = 0;
  let [farthest, nearestTrunk] = [0, Infinity];
  for (let leg = 0; leg < 60; leg++) {
    const intent = { ...STILL, x: random(-1, 1), z: random(-1, 1) };
    play(
      round,
      3,
      ({ player }) => {
        farthest = Math.max(farthest, distance(player, CENTRE));
        nearestTrunk = Math.min(nearestTrunk, ...TREES.map((tree) => distance(tree, player)));
        return intent;
      },
      0.05,
    );
  }
  expect(farthest).toBeCloseTo(GLADE_RADIUS);
  expect(nearestTrunk).toBeGreaterThan(TRUNK_RADIUS);
  expect(nearestTrunk).toBeLessThan(1);
});
