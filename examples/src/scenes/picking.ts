/**
 * Picking
 *
 * Point at a gem through the lattice. A pick draws one pixel with the real shaders, so it passes through cut-away
 * texels.
 */
import { picking, quad, sphere } from '@pellucid/core';
import { shadows, transparency } from '@pellucid/render-transparency';
import { fillDisc, paint } from '../art/paint.ts';
import { outlines } from '../embedding/outlines.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { JEWELS } from '../kit/color.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { addStudio } from '../kit/studio.ts';

const lattice = (): HTMLCanvasElement =>
  paint(1024, 512, (brush) => {
    brush.fillStyle = '#d8a860';
    brush.fillRect(0, 0, 1, 1);
    brush.globalCompositeOperation = 'destination-out';
    brush.scale(1 / 7, 1 / 3);
    for (let i = 0; i < 21; i++) fillDisc(brush, (i % 7) + 0.5, Math.floor(i / 7) + 0.5, 0.43, '#000');
  });

export default async function (stage: Stage): Promise<void> {
  const { canvas } = stage;
  const engine = (await createEngine({ canvas })).use(transparency()).use(shadows()).use(picking()).use(outlines());
  orbitCamera(engine, canvas, { target: [0, 1.1, 0], distance: 8.5, pitch: 0.12 });
  addStudio(engine, 'dusk');
  const names = new Map<number, string>();

  const screen = engine.spawn({
    Transform: { position: [0, 1.2, 1] },
    Mesh: {
      geometry: engine.createGeometry(quad({ width: 5.6, height: 2.4 })),
      texture: engine.createTexture(lattice()),
      doubleSided: true,
    },
    Transparency: { mode: 'cutout' },
  });
  names.set(screen, 'the lattice');

  // Without normals, it is shaded in facets.
  const gem = engine.createGeometry({ ...sphere({ radius: 0.62, segments: 7 }), normals: undefined });
  ['ruby', 'topaz', 'emerald', 'sapphire', 'amethyst'].forEach((name, i) => {
    const entity = engine.spawn({
      Transform: { position: [(i - 2) * 1.3, 1, -0.6] },
      Mesh: { geometry: gem, color: JEWELS[i], doubleSided: true },
      Transparency: { opacity: 0.75 },
    });
    names.set(entity, `the ${name}`);
  });

  // One pick is under way at a time, however many events come, and frames go on meanwhile.
  let pointer: PointerEvent | undefined;
  let isPicking = false;
  canvas.addEventListener('pointermove', (event) => (pointer = event));
  canvas.addEventListener('pointerdown', (event) => (pointer = event));
  canvas.addEventListener('pointerleave', () => (pointer = undefined));
  async function pickAt({ offsetX, offsetY }: PointerEvent): Promise<void> {
    isPicking = true;
    const hit = await engine.pickAsync(offsetX, offsetY, { filter: (entity) => names.has(entity) });
    isPicking = false;
    stage.say(hit ? `That is ${names.get(hit.entity)}, ${hit.distance.toFixed(1)} away.` : '');
    if (hit) engine.set(hit.entity, { Outline: { strength: 1, decay: 4 } });
  }
  stage.onFrame(() => {
    if (pointer && !isPicking) void pickAt(pointer);
  });
  stage.run(engine);
}
