import { type Queue, append, createQueue, resetQueue } from '@pellucid/core/plugin';

/** 'shared' goes to the camera's technique. The others are drawn as one thing, by passes of their own. */
export type SegmentKind = 'shared' | 'nearest' | 'five-pass' | 'fading';

export interface Segment {
  kind: SegmentKind;
  readonly queue: Queue;
}

/** A sorted queue cut into the parts that are drawn one after another. Only the first `count` hold. */
export interface Segments {
  readonly list: Segment[];
  count: number;
}

export interface SegmentRules {
  kindOf(entity: number): SegmentKind;
  fadeRootOf(entity: number): number;
  /** Shared entities are parted wherever this changes. */
  layerOf(entity: number): number;
}

function startSegment(segments: Segments, kind: SegmentKind): Segment {
  const segment = (segments.list[segments.count++] ??= { kind, queue: createQueue() });
  segment.kind = kind;
  resetQueue(segment.queue, 0);
  return segment;
}

export function createSegmenter(): (segments: Segments, sorted: Queue, rules: SegmentRules) => void {
  const groups = new Map<number, Queue>();
  const spareQueues: Queue[] = [];

  function gatherGroups({ entities, count }: Queue, rules: SegmentRules): void {
    for (const group of groups.values()) spareQueues.push(group);
    groups.clear();
    for (let i = 0; i < count; i++) {
      if (rules.kindOf(entities[i]) !== 'fading') continue;
      const root = rules.fadeRootOf(entities[i]);
      if (!groups.has(root)) {
        groups.set(root, spareQueues.pop() ?? createQueue());
        resetQueue(groups.get(root)!, 0);
      }
      append(groups.get(root)!, entities[i]);
    }
  }

  return (segments, sorted, rules) => {
    gatherGroups(sorted, rules);
    segments.count = 0;
    let open: Segment | undefined;
    for (let i = 0; i < sorted.count; i++) {
      const entity = sorted.entities[i];
      const kind = rules.kindOf(entity);
      if (kind === 'fading') {
        // A hierarchy is drawn whole, at the place of its middle member.
        const group = groups.get(rules.fadeRootOf(entity))!;
        if (group.entities[group.count >> 1] !== entity) continue;
        open = startSegment(segments, kind);
        for (let k = 0; k < group.count; k++) append(open.queue, group.entities[k]);
        continue;
      }
      const joins =
        kind === 'shared' && open?.kind === kind && rules.layerOf(open.queue.entities[0]) === rules.layerOf(entity);
      if (!open || !joins) open = startSegment(segments, kind);
      append(open.queue, entity);
    }
  };
}
