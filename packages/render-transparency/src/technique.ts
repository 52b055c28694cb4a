// The techniques one by one, for leanTransparency(), and the interface for writing another.
export { aBufferTechnique } from './techniques/a-buffer/a-buffer.ts';
export { dualPeelTechnique } from './techniques/dual-peel/dual-peel.ts';
export { exactTechnique } from './techniques/exact/exact.ts';
export { linkedListTechnique } from './techniques/linked-list/linked-list.ts';
export { listerFor } from './techniques/linked-list/lister.ts';
export { peelTechnique } from './techniques/peel/peel.ts';
export { trianglesTechnique } from './techniques/triangles/triangles.ts';
export { weightedTechnique } from './techniques/weighted/weighted.ts';
export type { DrawTransparents, Technique, TechniqueContext } from './techniques/contract.ts';
export type { AppendMeshes, FragmentLists, ListCounts } from './techniques/linked-list/fragment-lists.ts';
