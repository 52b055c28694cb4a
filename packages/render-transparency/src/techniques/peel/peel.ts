import { copyQueue } from '@pellucid/core/plugin';
import { createVolumes } from '../../shape/volumes.ts';
import { type Technique, perPixel } from '../contract.ts';
import { pixelContextOf, reportShortfall } from '../pixel-context.ts';
import { peelerOf } from './peeler.ts';
import { createPeeling } from './peeling.ts';
import { createSurveyor } from './survey.ts';

/** Depth peeling, one layer at a time, of the whole queue: every mesh is an intruder. */
export const peelTechnique: Technique = /* @__PURE__ */ perPixel({
  name: 'peel',
  rehearse: (given) => (painter, queue) => peelerOf(pixelContextOf(given)).rehearse(painter, queue, false),
  create(given) {
    const context = pixelContextOf(given);
    const volumes = createVolumes(context.scene);
    const { survey, fillSlabs } = createSurveyor(context, volumes);
    const peeling = createPeeling();

    return (painter, queue, maxLayers) => {
      volumes.begin(painter.view);
      copyQueue(peeling.intruders.queue, queue);
      survey(painter, peeling);
      peeling.borders = Math.min(peeling.needed, peeling.visible, maxLayers);
      fillSlabs(peeling, queue);
      peelerOf(context).draw(painter, peeling, context.scene.featuresOf(queue));
      if (peeling.isMoving) reportShortfall(context, painter);
    };
  },
});
