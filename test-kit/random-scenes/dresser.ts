// Gives the entities of a model features from the catalogue.
import { createRandom } from '../random.ts';
import { ASSETS } from './assets.ts';
import { FEATURES } from './features.ts';

/**
 * The names of one of `hands` equal shares of the features. Scenes within a share use the same few shaders, and each
 * `hands` seeds in a row deal out all of them.
 */
export function dealFeatures(seed, hands) {
  const random = createRandom(Math.floor(seed / hands));
  return Object.keys(FEATURES)
    .map((name) => [random.next(), name])
    .sort(([a], [b]) => a - b)
    .flatMap(([, name], i) => (i % hands === seed % hands ? [name] : []));
}

export const featuresOn = (names, kind) => names.filter((name) => FEATURES[name].on === kind);

export function createDresser(model, random) {
  /** Often one that is there already, since what is shared is batched together. */
  function asset(name, entity) {
    const { kind, make } = ASSETS[name];
    const positions = entity?.components.Mesh?.geometry?.data.positions ?? [0, 0, 0];
    const isShared = make.length < 2 && kind !== 'RenderTarget' && (kind === 'Material' || random.chance(0.7));
    const known = isShared && random.pick(model.assets.filter((other) => other.name === name));
    return known || model.addAsset({ name, kind, data: make(random, positions) });
  }

  /** Adds what plugins would, so that the model has it too. */
  function meetNeeds(entity) {
    for (const { needs } of Object.values(FEATURES)) {
      const missing = Object.entries(needs?.(entity.components) || {}).filter(([name]) => !entity.components[name]);
      if (missing.length > 0) model.set(entity, Object.fromEntries(missing));
    }
  }

  function give(entity, name, how) {
    const child = ({ Transform, ...others }, marks) =>
      model.spawn({ Transform: { parent: entity, ...Transform }, ...others }, marks);
    model.set(entity, FEATURES[name].give({ random, entity, child, asset: (kind) => asset(kind, entity) }), how);
    meetNeeds(entity);
  }

  function spawnWith(components, names) {
    const entity = model.spawn(components);
    for (const name of names) give(entity, name);
    return entity;
  }

  return {
    asset,
    give,
    meetNeeds,
    spawnWith,
    spawnMesh: (Transform, names) =>
      spawnWith({ Transform, Mesh: { geometry: asset('solid'), color: random.color() } }, names),
    rewind() {
      for (const entity of model.entities)
        for (const { rewinds } of Object.values(FEATURES))
          model.set(entity, rewinds?.(entity.components, random) || {});
    },
  };
}

const FARTHEST = 0.8;

/** Lets some time pass, in which whatever has a trail comes from the side to where it stands. */
export function play(model) {
  const movers = model.entities.filter(({ components }) => components.Trail);
  for (const away of [FARTHEST, FARTHEST / 2, 0]) {
    for (const { live, components } of movers) {
      const [x, y, z] = components.Transform.position ?? [0, 0, 0];
      const Trail = away === FARTHEST ? { age: 0 } : undefined;
      model.engine.set(live, { Transform: { position: [x - away, y + away * away, z] }, Trail });
    }
    model.engine.step(1 / 16);
  }
}
