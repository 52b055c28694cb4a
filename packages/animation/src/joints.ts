import { type Component, type Field, type PluginContext, createQueue, grown, readOnly } from '@pellucid/core/plugin';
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
  /** The turnover's moment, and the revision of the root's tree, when they were found. */
  checkedAt: number;
  treeRevision: number;
}

export interface Joints {
  readonly component: JointComponent;
  /** Looks again if the root's tree or a Joint in it has changed, and tells whether any is now another. */
  update(cast: Cast): boolean;
}

export const createCast = (roster: Roster, root: number): Cast => ({
  roster,
  root,
  entities: new Uint32Array(roster.names.length),
  checkedAt: -1,
  treeRevision: -1,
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
    written: noteName,
  });
  const [Joint, Transform] = [readOnly(store.component), readOnly(engine.components.Transform)];
  const turnover = watchTurnover(engine.world, store, touchAncestors);
  const tree = createQueue();
  /** By entity: its name when it was last noted. */
  let names: Float64Array = new Float64Array(0);
  let found: Uint32Array = new Uint32Array(0);
  let lastCheck = 0;
  onDispose(turnover.stop);

  /** So that a cast need only ask about its root. One that has been touched since any cast asked has had its own touched. */
  function touchAncestors(entity: number): void {
    const { parent } = Transform;
    for (let above = parent[entity]; above && !turnover.hasChangedSince(above, lastCheck); above = parent[above]) {
      turnover.touch(above);
    }
  }

  function noteName(entity: number): void {
    names = grown(names, entity + 1);
    if (names[entity] === Joint.name[entity]) return;
    names[entity] = Joint.name[entity];
    turnover.touch(entity);
    touchAncestors(entity);
  }

  // A snapshot writes names straight into the store.
  scene.addStyler(
    store,
    (start, end) => {
      for (let entity = start; entity < end; entity++) if (store.present[entity]) noteName(entity);
    },
    { anyRange: true },
  );

  /**
   * A rider and a horse may both have a 'head'. A model's joints are spawned right after its root, so of two with one
   * name, the one that follows the root more closely is its own.
   */
  const lagOf = (entity: number, root: number): number =>
    (scene.spawnRankOf(entity) - scene.spawnRankOf(root)) & 0x3fffffff;

  function find({ roster, root }: Cast): void {
    found = grown(found, roster.names.length).fill(0, 0, roster.names.length);
    scene.listTree(root, tree);
    for (let i = 0; i < tree.count; i++) {
      const entity = tree.entities[i];
      const place = store.present[entity] ? roster.places.get(Joint.name[entity]) : undefined;
      if (place === undefined) continue;
      if (!found[place] || lagOf(entity, root) < lagOf(found[place], root)) found[place] = entity;
    }
  }

  function update(cast: Cast): boolean {
    const { entities, root, checkedAt } = cast;
    const treeRevision = scene.treeRevisionOf(root);
    cast.checkedAt = lastCheck = turnover.now();
    if (cast.treeRevision === treeRevision && !turnover.hasChangedSince(root, checkedAt)) return false;
    cast.treeRevision = treeRevision;
    find(cast);
    let hasChanged = checkedAt < 0;
    for (let place = 0; place < entities.length; place++) {
      hasChanged ||= entities[place] !== found[place];
      entities[place] = found[place];
    }
    return hasChanged;
  }

  return { component: store.component, update };
}
