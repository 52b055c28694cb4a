/**
 * Save and restore
 *
 * The engine's components go straight into bitecs/serialization, parents included. Save, change the tree, and restore.
 */
import { cylinder, sphere } from '@pellucid/core';
import { shadows, transparency } from '@pellucid/render-transparency';
import { query } from 'bitecs';
import { restoreScene, saveScene } from '../embedding/saving.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { JEWELS } from '../kit/color.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { addStudio } from '../kit/studio.ts';

export default async function (stage: Stage): Promise<void> {
  const engine = (await createEngine({ canvas: stage.canvas })).use(transparency()).use(shadows());
  const { Transform, Glass } = engine.components;
  orbitCamera(engine, stage.canvas, { target: [0, 2.1, 0], distance: 9 });
  addStudio(engine);
  const twig = engine.createGeometry(cylinder({ radius: 0.08, topRadius: 0.055, height: 1.6, segments: 10 }));
  const bauble = engine.createGeometry(sphere({ radius: 0.75, segments: 20 }));

  function grow(parent: number, forks: number): void {
    engine.spawn({ Transform: { parent, position: [0, 0.8, 0] }, Mesh: { geometry: twig, color: [0.8, 0.65, 0.4] } });
    const tip = engine.spawn({ Transform: { parent, position: [0, 1.6, 0] } });
    for (let i = 0; i < 3 && forks > 0; i++) {
      const around = (i * 2 * Math.PI) / 3 + forks;
      const rotation = [0.38 * Math.sin(around), 0, 0.38 * Math.cos(around), 0.925];
      grow(engine.spawn({ Transform: { parent: tip, rotation, scale: 0.72 } }), forks - 1);
    }
    if (forks > 0) return;
    engine.set(tip, {
      Mesh: { geometry: bauble, color: JEWELS[tip % JEWELS.length] },
      Transparency: { opacity: 0.45 },
      Glass: {},
    });
  }
  grow(0, 3);

  let snapshot = saveScene(engine);
  const actions = {
    Save: () => (snapshot = saveScene(engine)),
    Prune() {
      const [first] = query(engine.world, [Glass]);
      if (first) engine.despawn(Transform.parent[Transform.parent[first]]);
    },
    Recolour() {
      for (const entity of query(engine.world, [Glass])) {
        engine.set(entity, { Mesh: { color: JEWELS[Math.floor(Math.random() * JEWELS.length)] } });
      }
    },
    Restore: () => restoreScene(engine, snapshot),
  };
  for (const name of Object.keys(actions)) stage.gui.add(actions, name as keyof typeof actions);
  stage.report(() => ({ 'bytes saved': snapshot.byteLength }));
  stage.run(engine);
}
