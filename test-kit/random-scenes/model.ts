// A scene as plain data, kept beside the engine that shows it, so that another engine can be built straight into it.
import { updateGeometry } from '@pellucid/core';
import { readOnly } from '@pellucid/core/plugin';
import { addComponent, getAllEntities, hasComponent, removeComponent, removeEntity } from 'bitecs';
import { insidesOf } from '../../packages/core/src/engine/live-engines.ts';

const UPDATES = {
  Geometry: updateGeometry,
  Lines: (_, lines, data) => lines.update(data),
  Points: (_, points, data) => points.update(data),
  Texture: (_, texture, data) => texture.update(data),
  Material: (_, material, { uniforms }) => Object.assign(material.uniforms, uniforms),
};

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

/** Entities and assets have a `live`, which is what the engine calls them. This swaps them for what `lookUp` gives. */
const translate = (components, lookUp) =>
  mapValues(components, (options) => options && mapValues(options, (value) => (value?.live ? lookUp(value) : value)));

const create = (engine, { kind, data }) => engine[`create${kind}`](data);

export const isUnder = (entity, top) =>
  entity === top || Boolean(entity?.components.Transform.parent && isUnder(entity.components.Transform.parent, top));

/** Writes what it can straight into the arrays, and returns the other options. */
function writeDirectly(engine, entity, name, options) {
  const component = engine.components[name];
  if (!hasComponent(engine.world, entity, component)) addComponent(engine.world, entity, component);
  const others = {};
  for (const [key, value] of Object.entries(options)) {
    const field = key in readOnly(component) && component[key];
    const axes = field && !ArrayBuffer.isView(field) && Array.isArray(value) ? Object.keys(field) : [];
    if (ArrayBuffer.isView(field) && typeof value !== 'string' && !Array.isArray(value) && !value?.src)
      field[entity] = value?.id ?? Number(value);
    else if (axes.length === value?.length) axes.forEach((axis, k) => (field[axis][entity] = value[k]));
    else others[key] = value;
  }
  return others;
}

/** The ids of an entity and all under it, in spawn order, with those that plugins have made. */
function liveTree(engine, root) {
  const { parent } = readOnly(engine.components.Transform);
  const isIn = (entity) => entity === root || (parent[entity] > 0 && isIn(parent[entity]));
  const { scene } = insidesOf(engine, 'liveTree');
  return getAllEntities(engine.world)
    .filter((entity) => hasComponent(engine.world, entity, engine.components.Transform) && isIn(entity))
    .sort((a, b) => scene.spawnRankOf(a) - scene.spawnRankOf(b));
}

/** Hashed alpha draws its noise from the entity's id, so there the id is part of the state. */
function spawnWithIds(engine, entities) {
  const [wanted, spare] = [new Map(entities.map((entity) => [entity.live, entity])), []];
  while (wanted.size > 0) {
    const id = engine.spawn();
    if (!wanted.delete(id)) spare.push(id);
  }
  spare.forEach((id) => removeEntity(engine.world, id));
}

export function createModel(engine) {
  function forget(gone) {
    for (const entity of model.entities)
      entity.components = translate(entity.components, (value) => (value === gone ? null : value));
  }

  const model = {
    engine,
    /** In spawn order. */
    entities: [],
    assets: [],

    spawn(components, marks) {
      const entity = { live: engine.spawn({ Transform: {} }), components: { Transform: {} }, ...marks };
      model.entities.push(entity);
      model.set(entity, components);
      return entity;
    },
    set(entity, changes, { directly = false } = {}) {
      const live = translate(changes, (value) => value.live);
      for (const [name, options] of directly ? Object.entries(live) : []) {
        if (options) live[name] = writeDirectly(engine, entity.live, name, options);
        else removeComponent(engine.world, entity.live, engine.components[name]);
        if (!options || Object.keys(live[name]).length === 0) delete live[name];
      }
      engine.set(entity.live, live);
      for (const [name, options] of Object.entries(changes)) {
        if (options) entity.components[name] = { ...entity.components[name], ...options };
        else delete entity.components[name];
      }
    },
    despawn(root) {
      engine.despawn(root.live);
      const gone = model.entities.filter((entity) => isUnder(entity, root));
      model.entities = model.entities.filter((entity) => !gone.includes(entity));
      gone.forEach(forget);
    },
    /** By bitECS, which leaves the children. */
    remove(entity) {
      removeEntity(engine.world, entity.live);
      model.entities = model.entities.filter((other) => other !== entity);
      forget(entity);
    },
    clone(root) {
      const [originals, ids] = [liveTree(engine, root.live), liveTree(engine, engine.clone(root.live))];
      const tree = model.entities.filter((entity) => isUnder(entity, root));
      const copies = new Map(tree.map((entity) => [entity, { ...entity, live: ids[originals.indexOf(entity.live)] }]));
      for (const copy of copies.values()) {
        copy.components = translate(copy.components, (value) => copies.get(value) ?? value);
        model.entities.push(copy);
      }
      return copies.get(root);
    },

    /** `kind` is what follows 'create' in the engine's method. */
    addAsset(asset) {
      return model.assets[model.assets.push({ ...asset, live: create(engine, asset) }) - 1];
    },
    update(asset, data) {
      Object.assign(asset, { data, isUpdated: true });
      UPDATES[asset.kind](engine, asset.live, data);
    },
    dispose(asset) {
      asset.live.dispose();
      model.assets.splice(model.assets.indexOf(asset), 1);
      forget(asset);
    },
    clear() {
      while (model.entities.length > 0) model.despawn(model.entities[0]);
      while (model.assets.length > 0) model.dispose(model.assets[0]);
    },

    /** Builds the scene as it now stands in an engine that has none, and returns the model of that. */
    copyTo(other) {
      const copy = createModel(other);
      const hashed = model.entities.filter(({ components }) => components.Transparency?.mode === 'hashed');
      spawnWithIds(other, hashed);
      copy.entities = model.entities.map((entity) => ({
        ...entity,
        live: hashed.includes(entity) ? entity.live : other.spawn(),
        components: {},
      }));
      const twins = new Map([
        ...model.assets.map((asset) => [asset, copy.addAsset(asset)]),
        ...model.entities.map((entity, i) => [entity, copy.entities[i]]),
      ]);
      // By the manual an updated geometry counts as concave, and under MSAA that shows where it crosses another.
      for (const asset of copy.assets) if (asset.isUpdated && asset.kind === 'Geometry') copy.update(asset, asset.data);
      for (const entity of copy.entities) copy.set(entity, { Transform: {} });
      for (const entity of model.entities)
        copy.set(
          twins.get(entity),
          translate(entity.components, (value) => twins.get(value)),
        );
      return copy;
    },

    /** A line for each entity. */
    describe(entities = model.entities) {
      const round = (_, value) => (typeof value === 'number' ? Number(value.toFixed(2)) : value);
      const lineOf = ({ live, components }) => {
        const named = translate(components, (value) => value.name ?? `#${value.live}`);
        return `#${live} ${JSON.stringify(named, round).replaceAll('"', '').slice(1, -1)}`;
      };
      return entities.map(lineOf).join('\n');
    },
  };
  return model;
}

/**
 * Describes as little of a scene as makes it fail, by taking meshes, lights and cameras off all layers one by one.
 * `models` hold the same scene. If looking has cured the fault, all of the scene is described.
 */
export function describeFailure(models, fails) {
  const [model] = models;
  const put = (i, Layers) => models.forEach((own) => own.set(own.entities[i], { Layers }));
  const whole = model.describe();
  const needed = model.entities.filter(({ components: { Mesh, Light, Camera, Layers = null, ...others } }, i) => {
    if (!Mesh && !Light && !Camera) return Object.keys(others).length > 1;
    put(i, { mask: 0 });
    if (fails()) return false;
    put(i, Layers);
    return true;
  });
  const serves = (joint) => needed.some((own) => own.components.Mesh && isUnder(joint, own));
  const culprits = needed.filter((entity) => !entity.components.Joint || serves(entity));
  const shown = model.entities.filter((entity) => culprits.some((own) => isUnder(own, entity)));
  return fails() ? model.describe(shown) : whole;
}
