import { type Component, type Field, type PluginContext, createQueue } from '@pellucid/core/plugin';
import { type Roster, checkName, hashName } from './support/names.ts';
import { watchTurnover } from './support/turnover.ts';

export type JointFields = {
  /** Stored as a hash. */
  name: Field<string, Float64Array>;
};

/** The name by which clips and skins find an entity: a bone, a door, a lamp. */
export type JointComponent = Component<JointFields>;

/** The entities that answer to a roster under one root. */
export interface Cast {
  readonly roster: Roster;
  readonly root: number;
  /** For each name; 0 if none has it. */
  readonly entities: Uint32Array;
  checkedAt: number;
}

export interface Joints {
  readonly component: JointComponent;
  /** Looks again if a member is missing or gone, and tells whether any is now another. */
  update(cast: Cast): boolean;
}

export const createCast = (roster: Roster, root: number): Cast => ({
  roster,
  root,
  entities: new Uint32Array(roster.names.length),
  checkedAt: -1,
});

const name: JointFields['name'] = {
  type: Float64Array,
  initial: 0,
  encode(value) {
    checkName('It', value);
    return hashName(value);
  },
};

export function createJoints({ engine, scene, defineComponent, onDispose }: PluginContext): Joints {
  const store = defineComponent<JointFields>({
    name: 'Joint',
    fields: { name },
    needsTransform: true,
    written: (entity) => turnover.touch(entity),
  });
  const turnover = watchTurnover(engine.world, store);
  const tree = createQueue();
  onDispose(turnover.stop);

  /**
   * A rider and a horse may both have a 'head'. A model's joints are spawned right after its root, so of two with one
   * name, the one that follows the root more closely is its own.
   */
  const lagOf = (entity: number, root: number): number =>
    (scene.spawnRankOf(entity) - scene.spawnRankOf(root)) & 0x3fffffff;

  function find({ roster, root, entities }: Cast): void {
    entities.fill(0);
    scene.listTree(root, tree);
    for (let i = 0; i < tree.count; i++) {
      const entity = tree.entities[i];
      const place = store.present[entity] ? roster.places.get(store.component.name[entity]) : undefined;
      if (place === undefined) continue;
      if (!entities[place] || lagOf(entity, root) < lagOf(entities[place], root)) entities[place] = entity;
    }
  }

  function update(cast: Cast): boolean {
    const now = turnover.now();
    const { entities, checkedAt } = cast;
    if (checkedAt === now) return false;
    cast.checkedAt = now;
    let [isStale, missing] = [checkedAt < 0, 0];
    for (let place = 0; place < entities.length; place++) {
      if (!entities[place]) missing++;
      else isStale ||= turnover.hasChangedSince(entities[place], checkedAt);
    }
    if (!isStale && missing === 0) return false;
    find(cast);
    for (let place = 0; place < entities.length; place++) if (!entities[place]) missing--;
    return isStale || missing !== 0;
  }

  return { component: store.component, update };
}
