import type { TechniqueName } from '@pellucid/render-transparency';

export const TECHNIQUES: TechniqueName[] = [
  'sorted',
  'triangles',
  'weighted',
  'peel',
  'dual-peel',
  'a-buffer',
  'exact',
];
