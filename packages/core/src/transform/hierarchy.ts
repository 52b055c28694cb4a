import { readOnly } from '../ecs/columns.ts';
import type { Store } from '../ecs/store.ts';
import { grown } from '../support/arrays.ts';
import { type Queue, append, createQueue, resetQueue } from '../support/queue.ts';
import type { TransformComponent } from './transform.ts';

/** Who is whose child. `Transform.parent` is the truth; these links follow it, so that a tree can be walked down. */
export interface Hierarchy {
  /** How many entities have a parent. */
  readonly childCount: number;
  /** Brings one entity's link in line with its `Transform.parent`. */
  follow(entity: number): void;
  /** Notes an entity whose parent may be written straight into the store before the next frame, as a snapshot's is. */
  add(entity: number): void;
  /** Takes an entity out. Its children become roots. */
  remove(entity: number): void;
  /** Fills `queue` with `root` and everything under it, parents before their children. */
  listTree(root: number, queue: Queue): void;
  /** A number that changes when any entity under `root` comes, goes or gets another parent. */
  treeRevisionOf(root: number): number;
  /** Every entity that hangs from a root, parents first. Those caught in a cycle are missing. */
  childrenInOrder(): Queue;
}

const PARENT = 0;
const FIRST_CHILD = 1;
const NEXT = 2;
const PREVIOUS = 3;
/** A longer list, left from filling a big scene, is not worth keeping. */
const MAX_IDLE_NEWCOMERS = 8192;

export function createHierarchy(store: Store<TransformComponent>): Hierarchy {
  /** Four numbers an entity. It stays empty in a scene without parents. */
  let links: Uint32Array = new Uint32Array(0);
  const transform = readOnly(store.component);
  let childCount = 0;
  let isOrderStale = false;
  /** By entity: the revision in which its tree last changed. */
  let revisions: Uint32Array = new Uint32Array(0);
  let [revision, isRevisionSeen] = [1, false];
  const [order, pending] = [createQueue(), createQueue()];
  const newcomers = createQueue();
  const linkOf = (entity: number, link: number): number => (entity * 4 < links.length ? links[entity * 4 + link] : 0);

  /** Those above an entity that bears the latest revision bear it too, so a long chain is walked once. */
  function revise(parent: number): void {
    if (isRevisionSeen) revision++;
    isRevisionSeen = false;
    revisions = grown(revisions, links.length / 4);
    for (let above = parent; above && revisions[above] !== revision; above = links[above * 4 + PARENT]) {
      revisions[above] = revision;
    }
    isOrderStale = true;
  }

  function detach(entity: number): void {
    const parent = linkOf(entity, PARENT);
    if (!parent) return;
    const next = links[entity * 4 + NEXT];
    const previous = links[entity * 4 + PREVIOUS];
    links[previous ? previous * 4 + NEXT : parent * 4 + FIRST_CHILD] = next;
    if (next) links[next * 4 + PREVIOUS] = previous;
    links[entity * 4 + PARENT] = 0;
    childCount--;
    revise(parent);
  }

  function attach(entity: number, parent: number): void {
    links = grown(links, (Math.max(entity, parent) + 1) * 4);
    const next = links[parent * 4 + FIRST_CHILD];
    if (next) links[next * 4 + PREVIOUS] = entity;
    links[parent * 4 + FIRST_CHILD] = entity;
    links[entity * 4 + PARENT] = parent;
    links[entity * 4 + NEXT] = next;
    links[entity * 4 + PREVIOUS] = 0;
    childCount++;
    revise(parent);
  }

  function follow(entity: number): void {
    const parents = transform.parent;
    if (!store.present[entity] || parents[entity] === linkOf(entity, PARENT)) return;
    detach(entity);
    // A parent that does not exist is forgotten, or the next entity to get its id would inherit a child.
    if (store.present[parents[entity]]) attach(entity, parents[entity]);
    else parents[entity] = 0;
  }

  function followNewcomers(): void {
    while (newcomers.count > 0) follow(newcomers.entities[--newcomers.count]);
    if (newcomers.entities.length > MAX_IDLE_NEWCOMERS) newcomers.entities = new Uint32Array(0);
  }

  /** Appends the children of `parent`, leaving out any that a direct write has moved elsewhere meanwhile. */
  function appendChildren(queue: Queue, parent: number, except: number): void {
    for (let child = linkOf(parent, FIRST_CHILD); child; child = links[child * 4 + NEXT]) {
      if (child !== except && transform.parent[child] === parent) queue.entities[queue.count++] = child;
    }
  }

  return {
    get childCount() {
      return childCount;
    },
    follow,
    add: (entity) => append(newcomers, entity),
    remove(entity) {
      followNewcomers();
      detach(entity);
      for (let child = linkOf(entity, FIRST_CHILD); child; child = linkOf(entity, FIRST_CHILD)) {
        if (transform.parent[child] === entity) transform.parent[child] = 0;
        store.noteEdit(child);
        detach(child);
      }
    },
    listTree(root, queue) {
      followNewcomers();
      resetQueue(queue, childCount + 1)[queue.count++] = root;
      for (let i = 0; i < queue.count; i++) appendChildren(queue, queue.entities[i], root);
    },
    treeRevisionOf(root) {
      followNewcomers();
      isRevisionSeen = true;
      return root < revisions.length ? revisions[root] : 0;
    },
    childrenInOrder() {
      followNewcomers();
      if (!isOrderStale) return order;
      isOrderStale = false;
      resetQueue(order, childCount);
      resetQueue(pending, childCount);
      // Depth first, which is how most trees are spawned, and so how they lie in memory.
      for (let root = 1; root * 4 < links.length; root++) {
        if (!links[root * 4 + PARENT]) appendChildren(pending, root, 0);
        while (pending.count > 0)
          appendChildren(pending, (order.entities[order.count++] = pending.entities[--pending.count]), 0);
      }
      return order;
    },
  };
}
