import type { GLTF } from '@gltf-transform/core';

/**
 * The name of each node's `Joint`. It is the node's own where that is unique, so that a clip from one file plays on the
 * same skeleton in another.
 */
export function nameJoints(nodes: GLTF.INode[]): string[] {
  const counts = new Map<string | undefined, number>();
  for (const { name } of nodes) counts.set(name, (counts.get(name) ?? 0) + 1);
  return nodes.map(({ name }, index) => (name && counts.get(name) === 1 ? name : `${name || 'node'} #${index}`));
}
