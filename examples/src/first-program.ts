import { box, createEngine, sphere } from '@pellucid/core';
import { transparency } from '@pellucid/render-transparency';

const canvas = document.querySelector('canvas')!;
const engine = createEngine({ canvas, clearColor: [0.06, 0.07, 0.14] }).use(transparency());

engine.spawn({ Transform: { position: [1.3, 1, 1.9], lookAt: [0, 0, 0] }, Camera: { fov: 50 } });
engine.spawn({ Mesh: { geometry: engine.createGeometry(sphere({ radius: 0.3 })), color: [1, 0.6, 0.1] } });
const glass = engine.spawn({
  Mesh: { geometry: engine.createGeometry(box()), color: [0.2, 0.7, 1], doubleSided: true },
  Transparency: { opacity: 0.35 },
});

const { Transform } = engine.components;
let time = 0;
engine.addSystem('update', (_world, dt) => {
  time += dt;
  Transform.position.y[glass] = 0.15 * Math.sin(time);
});
engine.start();
