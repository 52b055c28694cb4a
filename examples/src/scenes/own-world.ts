/**
 * Your own world
 *
 * The game has its own bitECS world, components and loop. Its bubbles are clones of prefabs, and it moves and
 * removes them with bitECS's calls.
 */
import { sphere } from '@pellucid/core';
import { shadows, transparency } from '@pellucid/render-transparency';
import { addComponent, addPrefab, createWorld, query, removeEntity } from 'bitecs';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { JEWELS } from '../kit/color.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { addStudio } from '../kit/studio.ts';

const LIFE_SECONDS = 6;
const SECONDS_APART = 0.1;

export default async function (stage: Stage): Promise<void> {
  const world = createWorld();
  const Bubble = { age: [] as number[], bearing: [] as number[] };

  const engine = (await createEngine({ canvas: stage.canvas, world })).use(transparency()).use(shadows());
  const { Transform } = engine.components;
  orbitCamera(engine, stage.canvas, { target: [0, 2.2, 0], distance: 11 });
  addStudio(engine, 'dusk');

  const geometry = engine.createGeometry(sphere({ segments: 24 }));
  const prefabs = JEWELS.map((color) => {
    const prefab = addPrefab(world);
    engine.set(prefab, { Mesh: { geometry, color }, Transparency: { opacity: 0.3 }, Glass: { fresnelPower: 2 } });
    return prefab;
  });

  let time = LIFE_SECONDS;
  let blown = 0;

  function blow(): void {
    for (; blown * SECONDS_APART < time; blown++) {
      const entity = engine.clone(prefabs[blown % prefabs.length]);
      addComponent(world, entity, Bubble);
      Bubble.age[entity] = time - blown * SECONDS_APART;
      Bubble.bearing[entity] = blown * 2.4;
    }
  }

  function rise(dt: number): void {
    const { position, scale } = Transform;
    for (const entity of query(world, [Bubble, Transform])) {
      const age = (Bubble.age[entity] += dt) / LIFE_SECONDS;
      position.x[entity] = 3 * age * Math.sin(Bubble.bearing[entity] + age * 2);
      position.y[entity] = 4.8 * age;
      position.z[entity] = 3 * age * Math.cos(Bubble.bearing[entity] + age * 2);
      scale.x[entity] = scale.y[entity] = scale.z[entity] = Math.min(0.2 + age, (1 - age) * 30);
      if (age >= 1) removeEntity(world, entity);
    }
  }

  stage.onFrame(function gameLoop(dt) {
    blow();
    time += dt;
    rise(dt);
    engine.step(dt);
  });
  stage.report(() => ({ bubbles: query(world, [Bubble]).length, blown }));
}
