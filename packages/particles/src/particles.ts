import { type Plugin, RECORD_WORDS, type TakeCopies, createQueue, fail } from '@pellucid/core/plugin';
import { createCardWriter } from './emitter/cards.ts';
import { type EmitterComponent, emitterDefinition } from './emitter/component.ts';
import { placeCard } from './emitter/place-card.ts';
import { createSimulation } from './emitter/simulate.ts';
import { createLooks } from './looks.ts';
import { SHADER } from './shader.ts';
import { placeIfNew } from './shared/placing.ts';
import { Kind, type Owner, Word } from './shared/record.ts';
import { createTracker } from './shared/tracker.ts';
import { type TrailComponent, trailDefinition } from './trail/component.ts';
import { createPath, stepPath } from './trail/path.ts';
import { placeRibbon, ribbonReach, writeRibbon } from './trail/ribbon.ts';

export interface ParticleComponents {
  Emitter: EmitterComponent;
  Trail: TrailComponent;
}

/** Emitters and trails. Particles are no entities, but are sorted and drawn among the meshes as if they were. */
export const particles = (): Plugin<ParticleComponents> => (context) => {
  const { engine, scene, defineComponent, warn } = context;
  if (!('Transparency' in engine.components)) fail('particles() needs the transparency plugin. Use that first.');
  const [emitters, trails] = [defineComponent(emitterDefinition), defineComponent(trailDefinition)];
  const [Emitter, Trail] = [emitters.component, trails.component];
  const { drawables } = scene;
  const looks = createLooks(context, emitters, trails);
  const simulation = createSimulation(Emitter);
  const writeCards = createCardWriter(scene, Emitter);
  const rows = new Float64Array(12);
  const tree = createQueue();
  const finished: number[] = [];
  let hasChanged = false;

  const swarms = createTracker(context, emitters, {
    begin(entity) {
      looks.dressEmitter(entity, true);
      scene.restyle(entity);
      placeIfNew(context, entity);
      return simulation.begin(entity, scene.matrixOf(entity, rows));
    },
    end: looks.undressEmitter,
  });
  const paths = createTracker(context, trails, {
    begin(entity) {
      scene.restyle(entity);
      placeIfNew(context, entity);
      return createPath();
    },
    end: looks.undressTrail,
  });

  function isBusy(entity: number): boolean {
    const [swarm, path] = [swarms.states.get(entity), paths.states.get(entity)];
    return Boolean((swarm && !simulation.isDone(entity, swarm)) || path?.count);
  }

  function despawnIfDone(root: number): void {
    if (!(emitters.present[root] || trails.present[root]) || isBusy(root)) return;
    scene.listTree(root, tree);
    if (!tree.entities.subarray(0, tree.count).some(isBusy)) engine.despawn(root);
  }

  engine.addSystem('transform', function moveParticles(_, dt) {
    hasChanged = swarms.follow() || hasChanged;
    hasChanged = paths.follow() || hasChanged;
    swarms.states.forEach((swarm, entity) => {
      looks.dressEmitter(entity, false);
      const { count } = swarm;
      simulation.step(entity, swarm, scene.matrixOf(entity, rows), dt);
      hasChanged ||= swarm.count !== count || (dt > 0 && count > 0);
      swarms.noteAge(entity, swarm.age);
      if (Emitter.despawnWhenDone[entity] && dt > 0) finished.push(entity);
    });
    paths.states.forEach((path, entity) => {
      path.carrier = looks.dressTrail(entity, path.carrier);
      const { count } = path;
      stepPath(path, Trail, entity, scene.matrixOf(entity, rows), dt);
      hasChanged ||= path.count !== count || (dt > 0 && count > 1);
      paths.noteAge(entity, path.age);
      if (Trail.despawnWhenDone[entity] && dt > 0) finished.push(entity);
    });
    looks.sweep();
    while (finished.length > 0) despawnIfDone(finished.pop()!);
  });

  /** The owner stays styled, as the pattern for its copies and for a warm-up, but has no place in which to be seen. */
  function takeOver(entity: number): Owner | undefined {
    drawables.spheres[entity * 4 + 3] = NaN;
    feature.giveTo(entity);
    return looks.ownerFor(entity);
  }

  function write(take: TakeCopies): void {
    let hasRoom = true;
    hasChanged = false;
    swarms.states.forEach((swarm, entity) => {
      const owner = emitters.present[entity] && takeOver(entity);
      if (owner && swarm.count > 0 && !writeCards(take, owner, swarm)) hasRoom = false;
    });
    paths.states.forEach((path, entity) => {
      const owner = trails.present[entity] && takeOver(path.carrier);
      if (owner && path.count > 1 && !writeRibbon(scene, take, Trail, entity, owner, path)) hasRoom = false;
    });
    if (!hasRoom) warn('particle room', 'Some particles are left out: with the entities, they are over four million.');
  }

  const isRibbon = (copy: number): boolean => drawables.records.floats[copy * RECORD_WORDS + Word.kind] >= Kind.ribbon;

  const feature = scene.addCopies({
    ...SHADER,
    hasChanged: () => hasChanged,
    write,
    place(copy, out, view) {
      if (isRibbon(copy)) placeRibbon(drawables.records.floats, copy * RECORD_WORDS, out);
      else placeCard(scene, copy, out, view);
    },
    reachOf: (copy) => (isRibbon(copy) ? ribbonReach(drawables.records.floats, copy * RECORD_WORDS) : undefined),
  });
};
