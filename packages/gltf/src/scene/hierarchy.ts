import type { GLTF } from '@gltf-transform/core';
import { damaged, labelOf } from '../support/errors.ts';
import { checkLimit } from '../support/limits.ts';

export const NO_PARENT = -1;

export interface Hierarchy {
  parents: Int32Array;
  /** Every node of the file, parents first. */
  all: number[];
  /** The nodes of the chosen scene, parents first. */
  shown: number[];
}

/** The roots and all below them, in the order of an outline. A loop, since a hierarchy can outgrow the call stack. */
function descend(nodes: GLTF.INode[], roots: number[]): number[] {
  const reached = new Set<number>();
  const pending = roots.toReversed();
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (reached.has(node)) continue;
    reached.add(node);
    for (const child of nodes[node].children?.toReversed() ?? []) pending.push(child);
  }
  return [...reached];
}

function chooseScene({ scenes = [], scene = 0 }: GLTF.IGLTF, choice?: number | string): GLTF.IScene | undefined {
  if (choice === undefined) return scenes[scene] ?? scenes[0];
  const chosen = typeof choice === 'number' ? scenes[choice] : scenes.find(({ name }) => name === choice);
  if (chosen) return chosen;
  const known = scenes.map(({ name }, index) => labelOf('scene', index, name)).join(', ') || 'none';
  throw new Error(`it has no scene ${JSON.stringify(choice)}. It has: ${known}.`);
}

export function readHierarchy(json: GLTF.IGLTF, sceneChoice?: number | string): Hierarchy {
  const { nodes = [] } = json;
  checkLimit('entities', nodes.length, 'the list of nodes');
  const label = (node: number): string => labelOf('node', node, nodes[node].name);
  const parents = new Int32Array(nodes.length).fill(NO_PARENT);
  nodes.forEach(({ children = [] }, parent) => {
    for (const child of children) {
      if (parents[child] !== NO_PARENT && parents[child] !== parent) {
        throw damaged(
          `${label(child)} is a child of both ${label(parents[child])} and ${label(parent)}, ` +
            'but nodes must form trees, with no cycle or shared child',
        );
      }
      parents[child] = parent;
    }
  });

  const roots = [...nodes.keys()].filter((node) => parents[node] === NO_PARENT);
  const all = descend(nodes, roots);
  if (all.length < nodes.length) {
    // What no root reaches hangs from a cycle, and climbing for long enough ends on it.
    const reached = new Set(all);
    let node = nodes.findIndex((_, index) => !reached.has(index));
    for (let climbed = 0; climbed < nodes.length; climbed++) node = parents[node];
    throw damaged(`${label(node)} is its own ancestor, in a cycle of nodes`);
  }

  const scene = chooseScene(json, sceneChoice);
  const inScene = new Set(scene ? descend(nodes, scene.nodes ?? []) : all);
  return { parents, all, shown: all.filter((node) => inScene.has(node)) };
}
