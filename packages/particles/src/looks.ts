import { type CoreComponents, type Engine, type EntityChanges, type TextureData, quad } from '@pellucid/core';
import { type PluginContext, type Store, createQueue, readOnly, strokeKindsOf } from '@pellucid/core/plugin';
import { BLEND_PRESETS, type TransparencyComponents } from '@pellucid/render-transparency';
import { entityExists, hasComponent } from 'bitecs';
import type { EmitterComponent } from './emitter/component.ts';
import { placeIfNew } from './shared/placing.ts';
import type { Owner } from './shared/record.ts';

type Components = CoreComponents & TransparencyComponents;

/** Particles and ribbons look as their entity's own components say. This fills in those that a game leaves out. */
export interface Looks {
  dressEmitter(entity: number, isNew: boolean): void;
  /** Gives the entity whose `Mesh` is a trail's look: its own, or if that is taken, a child's. `last` was the last. */
  dressTrail(entity: number, last: number): number;
  undressEmitter(entity: number): void;
  undressTrail(entity: number): void;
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
  const { scene, layersOf } = context;
  const engine = context.engine as Engine<Components>;
  const { world, components } = engine;
  const [Mesh, Transform] = [readOnly(components.Mesh), readOnly(components.Transform)];
  const Transparency = readOnly(components.Transparency);
  // Made at once, so that their ids are the same in every run of a program, as a snapshot needs.
  const card = engine.createGeometry(quad());
  const square = engine.createGeometry({ ...quad(), colors: new Float32Array(16).fill(1) });
  strokeKindsOf(scene).set(square.id, 'ribbon');
  const dot = engine.createTexture(softDot());
  const tree = createQueue();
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

  const carries = (child: number, parent: number): boolean =>
    geometryOf(child) === square.id && Transform.parent[child] === parent && !trails.present[child];

  function findCarrier(parent: number): number | undefined {
    scene.listTree(parent, tree);
    return tree.entities.subarray(1, tree.count).find((child) => carries(child, parent));
  }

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
      if (geometry === 0) giveMesh(entity, { geometry: square }, {});
      if (geometry === 0 || geometry === square.id) return entity;
      const found = carries(last, entity) ? last : findCarrier(entity);
      const child = found ?? engine.spawn({ Transform: { parent: entity } });
      if (!found) giveMesh(child, { geometry: square }, {});
      if (!found) placeIfNew(context, child);
      if (layersOf(child) !== layersOf(entity)) engine.set(child, { Layers: { mask: layersOf(entity) } });
      return child;
    },
    undressEmitter: (entity) => undress(entity, card.id),
    undressTrail(entity) {
      undress(entity, square.id);
      const child = has(entity, 'Transform') && findCarrier(entity);
      if (child) engine.despawn(child);
    },
    ownerFor(entity) {
      if (!scene.drawables.queues[entity]) return undefined;
      owner.entity = entity;
      owner.isBlended = has(entity, 'Transparency') && BLENDED_MODES.includes(Transparency.mode[entity]);
      owner.isPremultiplied = owner.isBlended && BLEND_PRESETS[Transparency.blend[entity]] === 'premultiplied';
      return owner;
    },
  };
}
