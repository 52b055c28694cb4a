import { type CoreComponents, type Engine, type EntityChanges, type TextureData, quad } from '@pellucid/core';
import { type PluginContext, type Store, readOnly, strokeKindsOf } from '@pellucid/core/plugin';
import { BLEND_PRESETS, type TransparencyComponents } from '@pellucid/render-transparency';
import { entityExists, hasComponent } from 'bitecs';
import type { EmitterComponent } from './emitter/component.ts';
import type { Owner } from './shared/record.ts';
import { createCarriers } from './trail/carriers.ts';

type Components = CoreComponents & TransparencyComponents;

/** Particles and ribbons look as their entity's own components say. This fills in those that a game leaves out. */
export interface Looks {
  dressEmitter(entity: number, isNew: boolean): void;
  /** Gives the entity whose `Mesh` is a trail's look: its own, or if that is taken, a child's. `last` was the last. */
  dressTrail(entity: number, last: number): number;
  undressEmitter(entity: number): void;
  undressTrail(entity: number): void;
  /** Once all trails are dressed: despawns the children that none needs any more. */
  sweep(): void;
  /** Undefined if its copies are not to be drawn. It holds until the next call. */
  ownerFor(entity: number): Owner | undefined;
}

const DOT_SIZE = 32;
/** Indices into the choices of `Transparency.mode`. */
const BLENDED_MODES = [0, 3];

function softDot(): TextureData {
  const data = new Uint8Array(DOT_SIZE * DOT_SIZE * 4).fill(255);
  const fromMiddle = (texel: number): number => (texel * 2) / (DOT_SIZE - 1) - 1;
  for (let i = 0; i < DOT_SIZE * DOT_SIZE; i++) {
    const squared = fromMiddle(i % DOT_SIZE) ** 2 + fromMiddle(Math.floor(i / DOT_SIZE)) ** 2;
    data[i * 4 + 3] = Math.round(255 * Math.max(1 - squared, 0) ** 2);
  }
  return { width: DOT_SIZE, height: DOT_SIZE, data };
}

export function createLooks(context: PluginContext, emitters: Store<EmitterComponent>, trails: Store): Looks {
  const { scene } = context;
  const engine = context.engine as Engine<Components>;
  const { world, components } = engine;
  const Mesh = readOnly(components.Mesh);
  const Transparency = readOnly(components.Transparency);
  // Made at once, so that their ids are the same in every run of a program, as a snapshot needs.
  const card = engine.createGeometry(quad());
  const square = engine.createGeometry({ ...quad(), colors: new Float32Array(16).fill(1) });
  strokeKindsOf(scene).set(square.id, 'ribbon');
  const dot = engine.createTexture(softDot());
  const owner: Owner = { entity: 0, isBlended: true, isPremultiplied: false };

  const has = (entity: number, name: keyof Components): boolean =>
    entityExists(world, entity) && hasComponent(world, entity, components[name]);
  const geometryOf = (entity: number): number => (has(entity, 'Mesh') ? Mesh.geometry[entity] : 0);

  function supply(entity: number, name: 'Transparency' | 'Billboard' | 'UvRect'): void {
    if (!has(entity, name)) engine.set(entity, { [name]: {} });
  }

  function giveMesh(entity: number, own: EntityChanges<Components>['Mesh'], bare: typeof own): void {
    engine.set(entity, { Mesh: has(entity, 'Mesh') ? own : { ...own, ...bare, unlit: true } });
    supply(entity, 'Transparency');
  }

  const carriers = createCarriers(context, {
    give: (child) => giveMesh(child, { geometry: square }, {}),
    isOn: (entity) => geometryOf(entity) === square.id && !trails.present[entity],
  });

  // A clone that goes without the original's Emitter or Trail still has the geometry, which is no shape of its own.
  scene.addStyler(
    undefined,
    (start, end) => {
      const { queues } = scene.drawables;
      const geometries = Mesh.geometry;
      for (let entity = start; entity < end; entity++) {
        if (geometries[entity] === card.id && !emitters.present[entity]) queues[entity] = 0;
        if (geometries[entity] === square.id && !trails.present[entity] && !carriers.has(entity)) queues[entity] = 0;
      }
    },
    { anyRange: true },
  );

  function undress(entity: number, geometry: number): void {
    if (geometryOf(entity) === geometry) components.Mesh.geometry[entity] = 0;
    scene.restyle(entity);
  }

  return {
    dressEmitter(entity, isNew) {
      const geometry = geometryOf(entity);
      if (geometry === 0 || geometry === square.id) giveMesh(entity, { geometry: card }, { texture: dot });
      else if (isNew) supply(entity, 'Transparency');
      if (Mesh.geometry[entity] === card.id) supply(entity, 'Billboard');
      const { columns, rows } = emitters.component.flipbook;
      if (columns[entity] * rows[entity] > 1) supply(entity, 'UvRect');
    },
    dressTrail(entity, last) {
      const geometry = geometryOf(entity);
      if (geometry === 0 || (geometry === card.id && !emitters.present[entity]))
        giveMesh(entity, { geometry: square }, {});
      return Mesh.geometry[entity] === square.id ? entity : carriers.claim(entity, last);
    },
    undressEmitter: (entity) => undress(entity, card.id),
    undressTrail: (entity) => undress(entity, square.id),
    sweep: carriers.sweep,
    ownerFor(entity) {
      if (!scene.drawables.queues[entity]) return undefined;
      owner.entity = entity;
      owner.isBlended = has(entity, 'Transparency') && BLENDED_MODES.includes(Transparency.mode[entity]);
      owner.isPremultiplied = owner.isBlended && BLEND_PRESETS[Transparency.blend[entity]] === 'premultiplied';
      return owner;
    },
  };
}
