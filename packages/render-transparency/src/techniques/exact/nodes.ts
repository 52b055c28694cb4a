import { grown } from '@pellucid/core/plugin';
import { areaOf } from '../../shape/outline.ts';
import type { PixelContext } from '../pixel-context.ts';

/** What the planner puts in order. A node is a mesh, the solid meshes of one fading hierarchy, or a stretch of a chain. */
export interface Nodes {
  count: number;
  /** The first so many are no part of any chain. */
  looseCount: number;
  /** Its places in `Chains.entities`. */
  starts: Uint32Array;
  ends: Uint32Array;
  /** Where its volume starts, or NO_VOLUME for a stretch that is only ever part of the crowd. */
  volumes: Int32Array;
  /** 1 if it is to be peeled. Past `count`, the nodes that only the graph knows. */
  intrudes: Uint8Array;
  /** Pairs of nodes that touch or cross. */
  contacts: Uint32Array;
  contactCount: number;
}

export const NO_VOLUME = -1;

export const createNodes = (): Nodes => ({
  count: 0,
  looseCount: 0,
  starts: new Uint32Array(0),
  ends: new Uint32Array(0),
  volumes: new Int32Array(0),
  intrudes: new Uint8Array(0),
  contacts: new Uint32Array(0),
  contactCount: 0,
});

export function addNode(nodes: Nodes, start: number, end: number, volume: number): number {
  if (nodes.count === nodes.starts.length) {
    nodes.starts = grown(nodes.starts, nodes.count * 2 + 1);
    nodes.ends = grown(nodes.ends, nodes.starts.length);
    nodes.volumes = grown(nodes.volumes, nodes.starts.length);
  }
  nodes.starts[nodes.count] = start;
  nodes.ends[nodes.count] = end;
  nodes.volumes[nodes.count] = volume;
  setIntrudes(nodes, nodes.count, 0);
  return nodes.count++;
}

export function setIntrudes(nodes: Nodes, node: number, intrudes: number): void {
  if (node >= nodes.intrudes.length) nodes.intrudes = grown(nodes.intrudes, node * 2 + 1);
  nodes.intrudes[node] = intrudes;
}

export function addContact(nodes: Nodes, a: number, b: number): void {
  const at = nodes.contactCount++ * 2;
  if (at + 2 > nodes.contacts.length) nodes.contacts = grown(nodes.contacts, at * 2 + 2);
  nodes.contacts[at] = a;
  nodes.contacts[at + 1] = b;
}

const CLEARLY_LARGER = 1.5;

/**
 * Of two meshes with no order the larger is to be the intruder, since it may well cross others too; or else the older.
 * Glass that bends goes before both: with a slab of its own, all behind it is there for it to read, and nothing else.
 */
export function isFirstToIntrude(
  outlines: Float32Array,
  { ties: { rankOf }, bends }: PixelContext,
  first: number,
  second: number,
): boolean {
  if (bends(first) !== bends(second)) return bends(first);
  const lead = rankOf(first) < rankOf(second) ? CLEARLY_LARGER : 1 / CLEARLY_LARGER;
  return areaOf(outlines, first) * lead > areaOf(outlines, second);
}
