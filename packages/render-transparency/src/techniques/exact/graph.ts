import { grown } from '@pellucid/core/plugin';

/** Which nodes must be drawn before which. */
export interface Graph {
  reset(nodeCount: number): void;
  addNode(): number;
  require(before: number, after: number): void;
  /**
   * Reports the strongly connected groups, each after all that it must follow, and otherwise in the order of their
   * nodes. `nodes` holds the group's members from `start` up to `end`.
   */
  forEachGroup(visit: (nodes: Int32Array, start: number, end: number) => void): void;
  /** The highest of `values` over the nodes that `node` must follow directly. */
  highestBefore(node: number, values: Int32Array): number;
  readonly nodeCount: number;
}

const NONE = -1;
const REPORTED = 2 ** 31 - 1;

export function createGraph(): Graph {
  let nodeCount = 0;
  let edgeCount = 0;
  let firstEdges: Int32Array = new Int32Array(0);
  /** Two numbers an edge: the node before, and the same node's next edge. */
  let edges: Int32Array = new Int32Array(0);
  let work: Int32Array = new Int32Array(0);

  /** Tarjan's algorithm, with a stack of its own, since a chain of entities may be far deeper than the call stack. */
  function forEachGroup(visit: (nodes: Int32Array, start: number, end: number) => void): void {
    work = grown(work, nodeCount * 5);
    const [arrival, lowest, nextEdge, path, open] = [0, 1, 2, 3, 4].map((i) =>
      work.subarray(i * nodeCount, (i + 1) * nodeCount),
    );
    arrival.fill(0);
    let [clock, depth, openCount] = [0, 0, 0];

    function enter(node: number): void {
      arrival[node] = lowest[node] = ++clock;
      nextEdge[node] = firstEdges[node];
      path[depth++] = open[openCount++] = node;
    }

    function leave(node: number): void {
      if (--depth > 0) lowest[path[depth - 1]] = Math.min(lowest[path[depth - 1]], lowest[node]);
      if (lowest[node] !== arrival[node]) return;
      const end = openCount;
      do arrival[open[--openCount]] = REPORTED;
      while (open[openCount] !== node);
      visit(open, openCount, end);
    }

    for (let root = 0; root < nodeCount; root++) {
      if (arrival[root] === 0) enter(root);
      while (depth > 0) {
        const node = path[depth - 1];
        const edge = nextEdge[node];
        if (edge === NONE) {
          leave(node);
          continue;
        }
        nextEdge[node] = edges[edge + 1];
        if (arrival[edges[edge]] === 0) enter(edges[edge]);
        else lowest[node] = Math.min(lowest[node], arrival[edges[edge]]);
      }
    }
  }

  return {
    get nodeCount() {
      return nodeCount;
    },
    reset(count) {
      firstEdges = grown(firstEdges, count).fill(NONE, 0, count);
      nodeCount = count;
      edgeCount = 0;
    },
    addNode() {
      firstEdges = grown(firstEdges, nodeCount + 1);
      firstEdges[nodeCount] = NONE;
      return nodeCount++;
    },
    require(before, after) {
      edges = grown(edges, edgeCount + 2);
      edges[edgeCount] = before;
      edges[edgeCount + 1] = firstEdges[after];
      firstEdges[after] = edgeCount;
      edgeCount += 2;
    },
    forEachGroup,
    highestBefore(node, values) {
      let highest = 0;
      for (let edge = firstEdges[node]; edge !== NONE; edge = edges[edge + 1])
        highest = Math.max(highest, values[edges[edge]]);
      return highest;
    },
  };
}
