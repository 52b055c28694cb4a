import { animation } from '@pellucid/animation';
import { picking } from '@pellucid/core';
import { createStage } from '../../../test-kit/stage.ts';

export const aboutZ = (angle) => [0, 0, Math.sin(angle / 2), Math.cos(angle / 2)];

export function createAnimatedStage(options) {
  const stage = createStage(options);
  const engine = stage.engine.use(animation()).use(picking());
  return {
    ...stage,
    positionOf: (entity) => Array.from(engine.worldMatrix(entity)).slice(12, 15),
    /** A clip of one track. */
    clipOf: (track) => engine.createClip({ tracks: [track] }),
  };
}
