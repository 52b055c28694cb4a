import { grown } from '@pellucid/core/plugin';

/** Nodes by their strongly connected groups. Each group comes after all that it must follow. */
export interface Grouping {
  /** Group after group. */
  nodes: Int32Array;
  count: number;
  /** By node. */
  groups: Int32Array;
}

export const createGrouping = (): Grouping => ({ nodes: new Int32Array(0), count: 0, groups: new Int32Array(0) });

/** A part of the graph: some nodes, the edges within their groups, and of nodes that are left out, only the firm ones. */
export interface Subgraph {
  nodes: Int32Array;
  count: number;
  groups: Int32Array;
  leftOut: Uint8Array;
}

/**
 * Which nodes must be drawn before which. Two nodes with no certain order get an edge each way. So every kind of trouble
 * is a cycle, and one search for strongly connected groups finds both the tangles and the order of all else.
 *
 *     A ──▶ B ◀─▶ C ──▶ D ──▶ E ──▶ G          B and C cross; D, E and F overlap in a ring
 *                       ▲     │
 *                       └─ F ◀┘                groups: A, (B C), (D E F), G
 */
export interface Graph {
  readonly nodeCount: number;
  reset(nodeCount: number): void;
  addNode(): number;
  /** A firm edge holds even if one of its nodes is left out, so a chain keeps its order across an intruder. */
  require(before: number, after: number, isFirm?: boolean): void;
  /** Puts two nodes in one tangle, by an edge each way. */
  tie(a: number, b: number): void;
  areTied(a: number, b: number): boolean;
  /** Where the graph leaves it open, groups come in the order of their nodes. */
  group(grouping: Grouping, within?: Subgraph): void;
  /** The highest of `values` over the nodes that `node` must follow directly. */
  highestBefore(node: number, values: Int32Array): number;
}

const NONE = -1;
const REPORTED = 2 ** 30 - 1;

export function createGraph(): Graph {
  let nodeCount = 0;
  let edgeCount = 0;
  let firstEdges: Int32Array = new Int32Array(0);
  /** By node: one that it has been tied to. They lead to the same node for all that are tied, so no tie is made twice. */
  let tiedTo: Int32Array = new Int32Array(0);
  /** Two numbers an edge: the node before times two, plus 1 if it is firm; and the same node's next edge. */
  let edges: Int32Array = new Int32Array(0);
  let work: Int32Array[] = [0, 1, 2, 3, 4].map(() => new Int32Array(0));

  function require(before: number, after: number, isFirm = false): void {
    if (edgeCount + 2 > edges.length) edges = grown(edges, edgeCount * 2 + 2);
    edges[edgeCount] = before * 2 + (isFirm ? 1 : 0);
    edges[edgeCount + 1] = firstEdges[after];
    firstEdges[after] = edgeCount;
    edgeCount += 2;
  }

  function knotOf(node: number): number {
    while (tiedTo[node] !== node) node = tiedTo[node] = tiedTo[tiedTo[node]];
    return node;
  }

  function addNode(): number {
    if (nodeCount === firstEdges.length) {
      firstEdges = grown(firstEdges, nodeCount * 2 + 1);
      tiedTo = grown(tiedTo, firstEdges.length);
    }
    firstEdges[nodeCount] = NONE;
    return (tiedTo[nodeCount] = nodeCount++);
  }

  /** Tarjan's algorithm, with a stack of its own, since a chain of entities may be far deeper than the call stack. */
  function search(root: number, grouping: Grouping, within: Subgraph | undefined): void {
    const { 0: arrival, 1: lowest, 2: nextEdge, 3: path, 4: open } = work;
    let depth = 0;
    let openCount = 0;
    let entering = root;
    while (entering !== NONE || depth > 0) {
      if (entering !== NONE) {
        // The open nodes are in the order of their arrival, so their number serves as the clock.
        path[depth++] = open[openCount++] = entering;
        arrival[entering] = lowest[entering] = openCount;
        nextEdge[entering] = firstEdges[entering];
        entering = NONE;
      }
      const node = path[depth - 1];
      for (let edge = nextEdge[node]; edge !== NONE && entering === NONE; edge = nextEdge[node] = edges[edge + 1]) {
        const before = edges[edge] >> 1;
        if (within !== undefined && !belongs(within, before, node, edges[edge] & 1)) continue;
        if (arrival[before] === 0) entering = before;
        else if (arrival[before] < lowest[node]) lowest[node] = arrival[before];
      }
      if (entering !== NONE) continue;
      if (--depth > 0 && lowest[node] < lowest[path[depth - 1]]) lowest[path[depth - 1]] = lowest[node];
      for (const group = grouping.count; lowest[node] === arrival[node];) {
        const member = (grouping.nodes[grouping.count++] = open[--openCount]);
        grouping.groups[member] = group;
        arrival[member] = REPORTED;
      }
    }
  }

  return {
    get nodeCount() {
      return nodeCount;
    },
    reset(count) {
      nodeCount = edgeCount = 0;
      while (nodeCount < count) addNode();
    },
    addNode,
    require,
    areTied: (a, b) => knotOf(a) === knotOf(b),
    tie(a, b) {
      const first = knotOf(a);
      const second = knotOf(b);
      if (first === second) return;
      tiedTo[second] = first;
      require(a, b);
      require(b, a);
    },
    group(grouping, within) {
      if (work[0].length < nodeCount) work = work.map((array) => grown(array, firstEdges.length));
      grouping.nodes = grown(grouping.nodes, work[0].length);
      grouping.groups = grown(grouping.groups, work[0].length);
      grouping.count = 0;
      const arrival = work[0].fill(0, 0, nodeCount);
      for (let i = 0; i < (within ? within.count : nodeCount); i++) {
        const root = within ? within.nodes[i] : i;
        if (arrival[root] === 0) search(root, grouping, within);
      }
    },
    highestBefore(node, values) {
      let highest = 0;
      for (let edge = firstEdges[node]; edge !== NONE; edge = edges[edge + 1]) {
        if (values[edges[edge] >> 1] > highest) highest = values[edges[edge] >> 1];
      }
      return highest;
    },
  };
}

const belongs = ({ groups, leftOut }: Subgraph, before: number, after: number, isFirm: number): boolean =>
  groups[before] === groups[after] && (isFirm === 1 || (leftOut[before] === 0 && leftOut[after] === 0));
