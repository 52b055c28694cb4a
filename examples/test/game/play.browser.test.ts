import { query } from 'bitecs';
import { expect, onTestFinished, test } from 'vitest';
import { cdp, server, userEvent } from 'vitest/browser';
import { createCanvas, readPicture } from '../../../test-kit/stage.ts';
import { createGameEngine } from '../../src/game/engine.ts';
import { createGame } from '../../src/game/game.ts';
import { SHRINE, START, TREES, distance } from '../../src/game/level.ts';
import { autopilot } from './autopilot.ts';

const DT = 0.1;

async function openGame() {
  const element = document.body.appendChild(document.createElement('div'));
  element.style.cssText = 'position: fixed; inset: 0';
  const canvas = createCanvas(240, 160);
  const engine = await createGameEngine({ canvas, antialias: false });
  const game = createGame(engine, element);
  onTestFinished(() => [game.dispose(), engine.dispose(), element.remove()]);
  const [camera] = query(engine.world, [engine.components.Camera]);

  /** Most frames are not drawn, which would take a software rasteriser minutes. */
  function wait(seconds, draws = false) {
    engine.set(camera, { Camera: { active: draws } });
    for (let frame = 0; frame < Math.round(seconds / DT); frame++) engine.step(DT);
  }
  wait(DT);
  return {
    game,
    engine,
    wait,
    look: () => (wait(DT, true), readPicture(canvas)),
    find: (selector) => element.querySelector(selector),
    read: (selector) => element.querySelector(selector).textContent,
  };
}

/** Presses and releases keys through the browser, as few as it takes to match an intent. */
function createKeyboard() {
  let held = [];
  async function hold({ x = 0, z = 0, shield = false }) {
    const keys = { ArrowLeft: x < -0.38, ArrowRight: x > 0.38, KeyW: z < -0.38, KeyS: z > 0.38, Space: shield };
    const wanted = Object.keys(keys).filter((key) => keys[key]);
    const strokes = [
      ...held.filter((key) => !wanted.includes(key)).map((key) => `[/${key}]`),
      ...wanted.filter((key) => !held.includes(key)).map((key) => `[${key}>]`),
    ];
    held = wanted;
    if (strokes.length > 0) await userEvent.keyboard(strokes.join(''));
  }
  onTestFinished(() => hold({}));
  return hold;
}

/** Sends a real touch. The test's frame may be scaled within the browser's page. */
async function touch(type, ...fingers) {
  const { left, top, width } = frameElement.getBoundingClientRect();
  const scale = width / innerWidth;
  const touchPoints = fingers.map(({ id, x, y }) => ({ id, x: left + x * scale, y: top + y * scale }));
  await cdp().send('Input.dispatchTouchEvent', { type, touchPoints });
  // The browser holds moves back until the next frame.
  await new Promise(requestAnimationFrame);
}

function fingerOn(element, id) {
  const { x, y, width, height } = element.getBoundingClientRect();
  return { id, x: x + width / 2, y: y + height / 2 };
}

const isNearPlayer = (x, y) => Math.abs(x - 120) < 30 && y > 70 && y < 135;
const countCloak = (picture) => picture.count(([r, g], x, y) => isNearPlayer(x, y) && r > 0.35 && r > 1.8 * g);
const countShield = (picture) => picture.count(([r, g, b], x, y) => isNearPlayer(x, y) && b > 0.55 && g > r);

const NEEDS_DRIVER = [server.provider !== 'playwright', 'real input needs a driver, and this browser is run without'];

test('it is won with the keyboard, and R starts it again', async ({ skip }) => {
  skip(...NEEDS_DRIVER);
  const { game, wait, look, read } = await openGame();
  const hold = createKeyboard();
  expect(read('h2')).toBe('Lanternwood');
  const first = look();
  expect(countCloak(first)).toBeGreaterThan(40);

  await hold({ shield: true });
  wait(0.3);
  expect(countShield(look())).toBeGreaterThan(countShield(first) + 150);

  // A hand changes keys a few times a second.
  for (let turn = 0; turn < 300 && game.round.phase === 'playing'; turn++) {
    await hold(autopilot(game.round));
    wait(0.2);
  }
  await hold({});
  expect([read('h2'), read('.wisps')]).toEqual(['The shrine is lit', '●●●●●●●']);
  expect(Number(read('.score'))).toBeGreaterThanOrEqual(900);
  wait(2);
  const countBlaze = (picture) => picture.count(([r, g], _, y) => y > 50 && r > 0.9 && g > 0.7);
  expect(countBlaze(look())).toBeGreaterThan(countBlaze(first) + 300);

  await userEvent.keyboard('r');
  wait(DT);
  expect(['h2', '.wisps', '.hearts', '.score'].map(read)).toEqual(['Lanternwood', '○○○○○○○', '♥♥♥', '0']);
  expect(distance(game.round.player, START)).toBe(0);
});

test('by touch, one finger steers while another shields, and a tap restarts', async ({ skip }) => {
  skip(...NEEDS_DRIVER);
  const { game, wait, find, read } = await openGame();
  const thumb = { id: 1, x: 120, y: 200 };
  await touch('touchStart', thumb);
  const dragged = { ...thumb, x: 180, y: 190 };
  await touch('touchMove', dragged);
  wait(1.2);
  expect(read('.score')).toBe('100');

  await touch('touchStart', dragged, fingerOn(find('.shield'), 2));
  wait(DT);
  expect([game.round.shield.isUp, game.round.player.speed > 4]).toEqual([true, true]);
  await touch('touchEnd');
  wait(DT);
  expect([game.round.shield.isUp, game.round.player.speed]).toEqual([false, 0]);

  await touch('touchStart', thumb);
  const { x, z } = game.round.player;
  await touch('touchMove', { ...thumb, x: thumb.x + 8 * (SHRINE.x - x), y: thumb.y + 8 * (SHRINE.z - z) });
  wait(1.5);
  await touch('touchEnd');
  wait(40);
  expect([read('h2'), read('.hearts')]).toEqual(['Your lantern went out', '♡♡♡']);

  await touch('touchStart', fingerOn(find('.restart'), 3));
  await touch('touchEnd');
  await expect.poll(() => game.round.phase).toBe('ready');
});

test('a tree that hides the player fades until the cloak shows through, and returns afterwards', async () => {
  const { game, engine, wait, look } = await openGame();
  const { Fade, Mesh } = engine.components;
  const trees = [...query(engine.world, [Fade, Mesh])].slice(0, TREES.length);
  const tallest = TREES.reduce((best, tree) => (tree.z > 4 && tree.height > best.height ? tree : best), { height: 0 });
  const tree = trees[TREES.indexOf(tallest)];
  Object.assign(game.round.player, { x: tallest.x, z: tallest.z - 3 });
  wait(2);
  expect(countCloak(look())).toBeGreaterThan(40);

  const stopForcing = engine.addSystem('update', () => (Fade.opacity[tree] = 1));
  expect(countCloak(look())).toBeLessThan(5);
  stopForcing();
  wait(1);
  expect(Fade.opacity[tree]).toBeLessThan(0.5);
  game.round.player.z += 5;
  wait(2);
  expect(Fade.opacity[tree]).toBe(1);
});
