import { type Queue, type Scene, type View, append, createQueue, createRadixSort } from '@pellucid/core/plugin';
import { copyQueue, grown, resetQueue } from '@pellucid/core/plugin';
import { type Footprint, createFootprint, overlapOf } from './footprint.ts';

/**
 * A map keeps, for each group of filters, the product of their tints and the depth of the first. A receiver gets the
 * tints of the groups that start before it. That is exact where no two filters of a group overlap, so they are dealt:
 *
 *     groups 0 to 2   ordinary filters, the darkest first. With no group free, they share 1 or 2
 *     group 3         nearly solid ones that found none free. Behind any of them it is dark, so they can share
 *     group 4         nearly clear ones that found none free. Behind all of them it is light, so they can too
 *
 * The last two kinds are dealt last, so that a mesh which starts or ends a fade moves no other.
 */
export const MAX_GROUPS = 5;

const [ORDINARY, NEARLY_SOLID, NEARLY_CLEAR] = [0, 1, 2];
/** By kind: the first and the last group in which it may overlap others. */
const [FIRST_SHARED, LAST_SHARED] = [
  [1, 3, 4],
  [2, 3, 4],
];
/** So many of a kind are dealt one by one, and the rest as one crowd. It bounds the comparisons. */
const MAX_SINGLES = 48;

export interface FilterRules {
  /** About how much light it takes away, from 0 to 1. */
  darknessOf(drawable: number): number;
  /** Whether all its texels take that much. */
  isEven(drawable: number): boolean;
  /** Meshes that fade as one thing have the same number. It is 0 for those that are only seen in crowds. */
  bodyOf(drawable: number): number;
}

/** What is dealt as one. */
interface Hand {
  footprint: Footprint;
  group: number;
}

/** Fills the first of `groups` with `filters`, adding queues as needed, and returns how many those are. */
export type DealFilters = (filters: Queue, view: View, groups: Queue[]) => number;

export function createFilterDealer(scene: Scene, rules: FilterRules): DealFilters {
  const sort = createRadixSort();
  const sorted = createQueue();
  const hands: Hand[] = [];
  const crowd: Hand = { footprint: createFootprint(scene), group: 0 };
  const byBody = new Map<number, Hand>();
  const overlaps = new Float64Array(MAX_GROUPS);
  let keys: Int32Array = new Int32Array(0);
  let dealt = 0;

  function kindOf(drawable: number): number {
    const darkness = rules.darknessOf(drawable);
    return darkness < 0.05 ? NEARLY_CLEAR : darkness > 0.9 && rules.isEven(drawable) ? NEARLY_SOLID : ORDINARY;
  }

  function nextHand(): Hand {
    const hand = (hands[dealt++] ??= { footprint: createFootprint(scene), group: 0 });
    hand.footprint.reset();
    return hand;
  }

  function chooseGroup(index: number, kind: number): number {
    overlaps.fill(0);
    for (let i = 0; i < index; i++) overlaps[hands[i].group] += overlapOf(hands[i].footprint, hands[index].footprint);
    const free = overlaps.indexOf(0);
    if (free >= 0 && free <= LAST_SHARED[kind]) return free;
    return overlaps[FIRST_SHARED[kind]] < overlaps[LAST_SHARED[kind]] ? FIRST_SHARED[kind] : LAST_SHARED[kind];
  }

  /** Deals the filters of one kind, from `start` on. Returns where the next kind starts. */
  function dealKind(kind: number, start: number, view: View, groups: Queue[]): number {
    const { entities, count } = sorted;
    const first = dealt;
    let [end, hasCrowd] = [start, false];
    byBody.clear();
    crowd.footprint.reset();
    for (; end < count && kindOf(entities[end]) === kind; end++) {
      const body = rules.bodyOf(entities[end]);
      if (body && byBody.size < MAX_SINGLES && !byBody.has(body)) byBody.set(body, nextHand());
      const hand = byBody.get(body) ?? crowd;
      hand.footprint.add(entities[end]);
      hasCrowd ||= hand === crowd;
    }
    if (hasCrowd) {
      const last = nextHand();
      [last.footprint, crowd.footprint] = [crowd.footprint, last.footprint];
    }
    for (let i = first; i < dealt; i++) {
      hands[i].footprint.project(view);
      hands[i].group = chooseGroup(i, kind);
    }
    for (let i = start; i < end; i++) {
      const { group } = byBody.get(rules.bodyOf(entities[i])) ?? hands[dealt - 1];
      append((groups[group] ??= createQueue()), entities[i]);
    }
    return end;
  }

  return (filters, view, groups) => {
    const { entities, count } = copyQueue(sorted, filters);
    keys = grown(keys, count);
    for (let i = 0; i < count; i++) keys[i] = kindOf(entities[i]) * 256 + (1 - rules.darknessOf(entities[i])) * 255;
    sort(entities, keys, count);
    for (const group of groups) resetQueue(group, 0);
    dealt = 0;
    for (let kind = ORDINARY, start = 0; start < count; kind++) start = dealKind(kind, start, view, groups);
    return groups.findLastIndex((group) => group.count > 0) + 1;
  };
}
