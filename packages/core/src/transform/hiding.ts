import { onAdd, onRemove } from 'bitecs';
import type { Entities } from '../ecs/entities.ts';
import { grown } from '../support/arrays.ts';
import { createQueue } from '../support/queue.ts';
import type { Transforms } from './transforms.ts';

export interface Hiding {
  /** Not 0 for an entity that has Hidden or is under one that has. It stays empty in a scene without any. */
  hidden(): Uint8Array;
  /** Works only after a Hidden or a parent has changed. */
  update(showsAll: boolean): void;
}

/** While the flags are worked out, the lower bit is what held before and the upper what holds now. */
const NOW = 2;

export function createHiding(
  entities: Entities,
  { hierarchy }: Transforms,
  onChange: (entity: number) => void,
): Hiding {
  const store = entities.define({ name: 'Hidden', fields: {}, needsTransform: true });
  const tree = createQueue();
  let flags: Uint8Array = new Uint8Array(0);
  let madeFrom = -1;
  for (const hook of [onAdd, onRemove]) entities.observe(hook(store.component), () => (madeFrom = -1));

  return {
    hidden: () => flags,
    update(showsAll) {
      if (store.count + flags.length === 0) return;
      const { revision } = hierarchy.childrenInOrder();
      if (madeFrom === revision && !showsAll) return;
      madeFrom = showsAll ? -1 : revision;
      for (let root = 0; !showsAll && (root = store.present.indexOf(1, root + 1)) > 0;) {
        if (flags[root] & NOW) continue;
        hierarchy.listTree(root, tree);
        for (let i = 0; i < tree.count; i++) (flags = grown(flags, tree.entities[i] + 1))[tree.entities[i]] |= NOW;
      }
      for (let entity = 0; entity < flags.length; entity++) {
        if (flags[entity] === 1 || flags[entity] === NOW) onChange(entity);
        flags[entity] >>= 1;
      }
    },
  };
}
