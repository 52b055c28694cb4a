/**
 * See-through machine
 *
 * A motor and three planetary stages, in which every part is transparent and lies inside others. On WebGPU, linked lists
 * order them in one pass of geometry; WebGL2 peels them layer by layer.
 */
import { TECHNIQUES, transparency } from '@pellucid/render-transparency';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { addBackdrop } from '../machine/backdrop.ts';
import { buildMachine } from '../machine/machine.ts';

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas })).use(transparency());
  const techniques = stage.techniques(TECHNIQUES);
  engine.transparency.technique = techniques.includes('linked-list') ? 'linked-list' : 'exact';
  addBackdrop(engine);
  const machine = buildMachine(engine);
  const view = { target: [0, -0.2, 0], yaw: 0.72, pitch: 0.2, minPitch: -1.5, span: 2, lens: { fov: 26, near: 1 } };
  const orbit = orbitCamera(engine, stage.canvas, view);

  const settings = { exploded: 0.75, speed: 0.3, solidity: 1 };
  let motor = 0;
  stage.onFrame((dt) => {
    machine.pose((motor += settings.speed * dt), settings.exploded);
    orbit.distance = 9.4 + 3.8 * settings.exploded;
    orbit.target[0] = 0.8 + 1.6 * settings.exploded;
  });

  stage.gui.add(settings, 'exploded', 0, 1).name('exploded view');
  stage.gui.add(engine.transparency, 'technique', techniques);
  stage.gui.add(settings, 'solidity', 0.2, 4).onChange(machine.setSolidity);
  stage.gui.add(settings, 'speed', 0, 2).name('turns a second');
  stage.report(() => {
    const { layers, fragments, approximatedLayers } = engine.transparency.stats;
    // Only linked lists count fragments.
    const counts = Object.entries({
      parts: machine.partCount,
      layers,
      fragments,
      'layers approximated': approximatedLayers,
    });
    return Object.fromEntries(counts.filter(([, count]) => count > 0));
  });
  stage.run(engine);
}
