// Random calls of the public API, mirrored in plain data from which a fresh engine can build the same scene.
import { box, quad, sphere } from '@pellucid/core';
import { removeEntity } from 'bitecs';
import { paint } from './textures.ts';

/** Too many vertices to be merged, but only two triangles to draw. */
const LARGE = { ...quad({ columns: 33, rows: 33 }), indices: [0, 1122, 1155, 0, 1155, 33] };
const SHAPES = [quad(), box(), sphere({ segments: 6 }), LARGE];

function randomTexels(random) {
  const [size, color] = [random.pick([2, 4, 5]), random.color().map((value) => value * 255)];
  return paint(size, size, (x, y) => [...color, (x + y) % 2 ? 255 : 60]);
}

const create = (engine, { shape, texels }) => (shape ? engine.createGeometry(shape) : engine.createTexture(texels));

/** Swaps the model's entities and assets in options for what `lookUp` gives. */
const translate = (components, lookUp) =>
  Object.fromEntries(
    Object.entries(components).map(([name, options]) => [
      name,
      options &&
        Object.fromEntries(
          Object.entries(options).map(([key, value]) => [key, value?.isModel ? lookUp(value) : value]),
        ),
    ]),
  );

/** `varied` adds the options that multiply the number of shaders to compile, which is slow. */
export function createEditor(engine, random, { maxEntities = 30, varied = false } = {}) {
  /** In spawn order. */
  let entities = [];
  const assets = [];
  const assetsWith = (key) => assets.filter((asset) => asset[key]);
  const isUnder = (node, top) =>
    node === top || (node?.components.Transform.parent && isUnder(node.components.Transform.parent, top));
  const maybe = (probability, options) => (random.chance(probability) ? options : null);

  const RANDOM_OPTIONS = {
    Transform: () => ({
      position: random.vector(1.5),
      rotation: random.rotation(),
      scale: [random.pick([1, -1]), 1, random.between(0.5, 1.5)],
    }),
    Mesh: () =>
      maybe(0.95, {
        geometry: random.pick(assetsWith('shape')) ?? null,
        texture: maybe(0.5, random.pick(assetsWith('texels')) ?? null),
        color: random.color(),
        doubleSided: random.chance(0.7),
        unlit: !varied || random.chance(0.5),
        visible: random.chance(0.95),
      }),
    Transparency: () =>
      maybe(0.8, {
        mode: random.pick(['blend', 'blend', 'blend', 'cutout', varied ? 'hybrid' : 'blend']),
        opacity: random.pick([1, random.next()]),
        blend: random.pick(['alpha', 'alpha', 'additive']),
        order: random.chance(0.1) ? 1 : 0,
        passes: varied && random.chance(0.1) ? 'nearest' : 'two-pass',
      }),
    Fade: () => maybe(varied ? 0.15 : 0, { opacity: random.pick([1, 0.5]) }),
    Billboard: () => maybe(0.15, { roll: random.next() }),
  };

  function set(entity, changes) {
    engine.set(
      entity.live,
      translate(changes, ({ live }) => live),
    );
    for (const [name, options] of Object.entries(changes))
      entity.components[name] = options && { ...entity.components[name], ...options };
  }

  function forget(gone, component) {
    for (const { components } of entities) {
      for (const [key, value] of Object.entries(components[component] ?? {}))
        if (value === gone) components[component][key] = null;
    }
  }

  function spawn() {
    const entity = { isModel: true, live: engine.spawn(), components: {} };
    set(entity, Object.fromEntries(Object.entries(RANDOM_OPTIONS).map(([name, options]) => [name, options()])));
    entities.push(entity);
  }

  function addAsset(data = random.chance(0.5) ? { shape: random.pick(SHAPES) } : { texels: randomTexels(random) }) {
    assets.push({ isModel: true, ...data, live: create(engine, data) });
  }

  const ENTITY_EDITS = [
    (entity) => {
      const name = random.pick(Object.keys(RANDOM_OPTIONS));
      set(entity, { [name]: RANDOM_OPTIONS[name]() });
    },
    (entity) => {
      const position = (entity.components.Transform.position = random.vector(1.5));
      ['x', 'y', 'z'].forEach((axis, k) => (engine.components.Transform.position[axis][entity.live] = position[k]));
    },
    (entity) => {
      const parent = maybe(0.7, random.pick(entities));
      if (isUnder(parent, entity)) return;
      set(entity, { Transform: { parent } });
    },
    (entity) => {
      if (random.chance(0.5)) return;
      engine.despawn(entity.live);
      entities = entities.filter((other) => !isUnder(other, entity));
    },
    (entity) => {
      if (random.chance(0.5)) return;
      removeEntity(engine.world, entity.live);
      entities = entities.filter((other) => other !== entity);
      forget(entity, 'Transform');
    },
  ];

  function editAsset() {
    const asset = random.pick(assets);
    if (asset.texels && random.chance(0.5)) return asset.live.update((asset.texels = randomTexels(random)));
    asset.live.dispose();
    assets.splice(assets.indexOf(asset), 1);
    forget(asset, 'Mesh');
    addAsset(asset.shape ? { shape: random.pick(SHAPES) } : { texels: randomTexels(random) });
  }

  SHAPES.forEach((shape) => addAsset({ shape }));
  for (let i = 0; i < 4; i++) addAsset({ texels: randomTexels(random) });

  return {
    edit() {
      if (entities.length < 8 || (entities.length < maxEntities && random.chance(0.3))) spawn();
      else if (random.chance(0.04)) editAsset();
      else random.pick(ENTITY_EDITS)(random.pick(entities));
    },
    /** Gives another engine the scene as it now stands. */
    copyTo(other) {
      const copies = new Map([
        ...assets.map((asset) => [asset, create(other, asset)]),
        ...entities.map((entity) => [entity, other.spawn({ Transform: {} })]),
      ]);
      for (const entity of entities)
        other.set(
          copies.get(entity),
          translate(entity.components, (value) => copies.get(value)),
        );
    },
    dispose() {
      entities.forEach(({ live }) => removeEntity(engine.world, live));
      assets.forEach(({ live }) => live.dispose());
    },
  };
}
