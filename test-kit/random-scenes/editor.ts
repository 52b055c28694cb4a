// Random edits of every kind that the public API allows, made to a model and so to its engine.
import { ASSETS } from './assets.ts';
import { createDresser, featuresOn } from './dresser.ts';
import { isUnder } from './model.ts';

/** `names` are the features that it may use. */
export function createEditor(model, random, names, { maxEntities = 24 } = {}) {
  const dresser = createDresser(model, random);
  const [forMeshes, forCameras, forWorld] = ['mesh', 'camera', 'world'].map((kind) => featuresOn(names, kind));
  const how = () => ({ directly: random.chance(0.4) });
  const some = (list, most) =>
    list.length > 0 ? Array.from({ length: random.integer(most + 1) }, () => random.pick(list)) : [];
  const place = () => ({ position: random.vector(1.5), rotation: random.rotation() });
  const spawnCamera = () =>
    dresser.spawnWith({ Transform: { position: [0, 0, 6] }, Camera: { fov: 45, order: -1 } }, some(forCameras, 1));
  let camera = spawnCamera();

  const editable = () => model.entities.filter((entity) => entity !== camera && !entity.isSealed);

  const ENTITY_EDITS = {
    dress: (entity) => entity.components.Mesh && dresser.give(entity, random.pick(forMeshes), how()),
    redress(entity) {
      if (!entity.components.Mesh) model.set(entity, { Mesh: { geometry: dresser.asset('solid') } }, how());
      dresser.give(entity, random.pick(forMeshes), how());
    },
    strip(entity) {
      const name = random.pick(Object.keys(entity.components).filter((own) => own !== 'Transform'));
      if (name) model.set(entity, { [name]: null }, how());
    },
    paint: (entity) => entity.components.Mesh && model.set(entity, { Mesh: { color: random.color() } }, how()),
    move: (entity) =>
      model.set(entity, { Transform: random.chance(0.5) ? place() : { position: random.vector(1) } }, how()),
    reparent(entity) {
      const parent = random.chance(0.6) ? random.pick(editable()) : null;
      if (isUnder(parent, entity)) return;
      const { directly } = how();
      model.set(entity, { Transform: { parent } }, { directly });
      // By the manual, `despawn` and `clone` do not know of it sooner.
      if (directly) model.engine.step(0);
    },
    despawn: (entity) => random.chance(0.5) && model.despawn(entity),
    remove: (entity) => random.chance(0.3) && model.remove(entity),
    clone(entity) {
      if (model.entities.length >= maxEntities) return;
      const copy = model.clone(entity);
      model.set(copy, { Transform: place() });
      // The copy of a trail's child is the game's own to despawn, until a frame has given it to the new trail.
      if (model.entities.some((own) => own.components.Trail && isUnder(own, copy))) model.engine.step(0);
    },
  };

  /** Skins and the like are made for one geometry, and a target's camera would lose it. */
  const replaceable = () =>
    model.assets.filter(({ name, kind }) => ASSETS[name].make.length < 2 && kind !== 'RenderTarget');

  const SCENE_EDITS = {
    update() {
      const asset = random.pick(replaceable().filter(({ kind }) => kind !== 'Clip'));
      if (asset) model.update(asset, ASSETS[asset.name].make(random));
    },
    /** The new one is likely to get the old one's id, and half of the old one's users get it. */
    replace() {
      const old = random.pick(model.assets.filter(({ kind }) => kind !== 'RenderTarget'));
      if (!old) return;
      const uses = editable().flatMap((entity) =>
        Object.entries(entity.components).flatMap(([name, options]) =>
          Object.keys(options).flatMap((key) => (options[key] === old ? [{ entity, name, key }] : [])),
        ),
      );
      model.dispose(old);
      for (const { entity, name, key } of uses)
        if (random.chance(0.7)) model.set(entity, { [name]: { [key]: dresser.asset(old.name, entity) } }, how());
    },
    furnish: () => model.entities.length < maxEntities && dresser.spawnWith({}, some(forWorld, 1)),
    look: () => model.set(camera, { Transform: { position: [...random.vector(0.5).slice(1), 6] } }, how()),
    refit: () => some(forCameras, 1).forEach((name) => dresser.give(camera, name, how())),
    cut() {
      model.despawn(camera);
      camera = spawnCamera();
    },
    /** Later entities get ids in another block. */
    crowd() {
      const { engine } = model;
      const ids = Array.from({ length: 300 }, () => engine.spawn({ Transform: {} }));
      (random.chance(0.5) ? ids : ids.reverse()).forEach(engine.despawn);
    },
  };

  return {
    dresser,
    /** Makes one edit, and says which. */
    edit() {
      const { length } = editable().filter(({ components }) => components.Mesh);
      if (length < 4 || (model.entities.length < maxEntities && random.chance(0.12)))
        return `spawn #${dresser.spawnMesh(place(), some(forMeshes, 3)).live}`;
      const entity = random.chance(0.75) && random.pick(editable());
      const [name, edit] = random.pick(Object.entries(entity ? ENTITY_EDITS : SCENE_EDITS));
      edit(entity);
      model.entities.forEach(dresser.meetNeeds);
      return entity ? `${name} #${entity.live}` : name;
    },
  };
}
