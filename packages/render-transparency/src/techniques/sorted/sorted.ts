import type { Technique } from '../contract.ts';

/** Whole meshes, far to near, in as few draws as their states allow. */
export const sortedTechnique: Technique = {
  name: 'sorted',
  create: () => (painter, queue) => painter.draw(painter.batch(queue)),
};
