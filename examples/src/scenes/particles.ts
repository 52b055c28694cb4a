/**
 * A fountain and fireworks
 *
 * Spray, mist, sparks, smoke and ribbons come from emitters and trails. Each particle is sorted on its own, with all
 * the others and with the bubble, and they share their draws.
 */
import { sphere } from '@pellucid/core';
import { particles } from '@pellucid/particles';
import { shadows, transparency } from '@pellucid/render-transparency';
import { buildSquare, streak, twinkles } from '../art/festival.ts';
import { puff } from '../art/sprites.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { JEWELS } from '../kit/color.ts';
import { TURN, animate, onCircle } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { createRandom } from '../kit/random.ts';

const WHITE = [1, 1, 1];
const GLOW = { blend: 'additive' } as const;

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas })).use(transparency()).use(shadows()).use(particles());
  buildSquare(engine);
  const [cloud, star, ribbon] = [puff(), twinkles(), streak()].map((picture) => engine.createTexture(picture));
  const settings = { spray: 500, wind: 0, fireworks: true };

  const spray = engine.spawn({
    Transform: { position: [0, 0.7, 0] },
    Emitter: {
      rate: settings.spray,
      speed: [6, 7],
      spread: 0.22,
      lifetime: 1.5,
      gravity: [0, -9.8, 0],
      size: 0.07,
      stretch: 0.05,
      color: ['#fff', '#8fd8ff', '#3f9dff'],
      opacity: [0.9, 0.8, 0.7],
    },
  });
  engine.spawn({
    Transform: { position: [0, 0.3, 0] },
    Emitter: {
      rate: 9,
      shape: 'ring',
      radius: 1.6,
      speed: 0.15,
      outwardSpeed: 0.4,
      lifetime: 3,
      size: [1, 2.2],
      roll: [0, TURN],
      spin: 0.3,
      spinFactor: [-1, 1],
      color: '#b5dcff',
      opacity: [0, 0.35, 0.2, 0],
    },
    Mesh: { texture: cloud, unlit: true },
    SoftEdges: { distance: 0.6 },
  });
  engine.spawn({
    Transform: { position: [0, 3.3, 0] },
    Mesh: { geometry: engine.createGeometry(sphere({ radius: 0.8 })), color: [1, 0.72, 0.9], unlit: true },
    Transparency: { opacity: 0.25 },
    Glass: {},
  });

  const comets = JEWELS.slice(0, 3).map((color) => {
    const comet = engine.spawn({
      Trail: { lifetime: 1.3, width: [0.22, 0.16, 0.02], color: [WHITE, color, color, color] },
      Mesh: { texture: ribbon, unlit: true },
    });
    engine.spawn({
      Transform: { parent: comet },
      Emitter: {
        perDistance: 7,
        spread: Math.PI,
        speed: 0.3,
        size: [0.4, 0.1],
        color: [WHITE, color],
        flipbook: [2, 2],
        playback: 'loop',
        frameRate: 12,
      },
      Mesh: { texture: star, unlit: true },
      Transparency: GLOW,
    });
    return comet;
  });

  const random = createRandom(11);
  function explode(position: number[], color: number[]): void {
    const shell = { spread: Math.PI, drag: 1.6, gravity: [settings.wind, -1.6, 0] };
    const sparks = engine.spawn({
      Transform: { position },
      Emitter: {
        ...shell,
        burst: 260,
        speed: [7, 8.5],
        lifetime: [1.5, 2.4],
        size: [0.3, 0.2],
        stretch: 0.35,
        color: [WHITE, color, color, color],
        opacity: [1, 1, 1, 0],
        despawnWhenDone: true,
      },
      Transparency: GLOW,
    });
    engine.spawn({
      Transform: { parent: sparks },
      Emitter: {
        ...shell,
        burst: 7,
        speed: 3,
        lifetime: 3,
        size: [2, 6],
        roll: [0, TURN],
        color,
        opacity: [0.25, 0.1, 0],
      },
      Mesh: { texture: cloud, unlit: true },
    });
  }

  let shells = 0;
  animate(engine, (time) => {
    comets.forEach((comet, i) => {
      const height = 2.3 + Math.sin(time * 1.7 + i * 2.1) * 1.2;
      engine.set(comet, { Transform: { position: onCircle(time * 0.3 + i / 3, 2.5, height) } });
    });
    if (!settings.fireworks || Math.floor(time / 0.6) === shells) return;
    shells = Math.floor(time / 0.6);
    explode([(((shells * 2) % 5) - 2) * 7, random(7, 11), random(-24, -18)], JEWELS[(shells * 3) % 5]);
  });

  // With no camera as yet, these frames draw nothing. The show is then under way when it is first seen.
  for (let frame = 0; frame < 98; frame++) engine.step(1 / 30);
  orbitCamera(engine, stage.canvas, {
    target: [0, 2.8, 0],
    distance: 10.5,
    pitch: 0.02,
    minPitch: -0.15,
    lens: { fov: 46 },
  });

  stage.gui.add(settings, 'spray', 0, 3000);
  stage.gui.add(settings, 'wind', -4, 4);
  stage.gui.add(settings, 'fireworks');
  stage.gui.onChange(() => engine.set(spray, { Emitter: { rate: settings.spray, gravity: [settings.wind, -9.8, 0] } }));
  stage.run(engine);
}
