import { HDR_MAX, type Queue } from '@pellucid/core/plugin';
import { layersOf } from '../../screen/layer-counter.ts';
import { TRAITS } from '../../shape/volume.ts';
import type { Volumes } from '../../shape/volumes.ts';
import type { PixelContext } from '../pixel-context.ts';

/** Through this little, nothing changes an 8-bit picture by as much as half a step. With `hdr`, it may be far brighter. */
const INVISIBLE = 1 / 512;
const GRADES = 64;

/** By grade of cover: how many layers can have it. */
const layersByGrade = new Float64Array(GRADES + 1);

/** After how many of a queue's layers nothing more can show, were the faintest in front. Past `most`, Infinity. */
export function layersUntilHidden(
  { leastCoverOf, shells, parts }: PixelContext,
  volumes: Volumes,
  queue: Queue,
  most: number,
): number {
  const invisible = INVISIBLE / (parts.context.renderer.isHdr() ? HDR_MAX : 1);
  const tooFaint = (1 - invisible ** (1 / most)) * GRADES;
  layersByGrade.fill(0);
  for (let i = 0, faint = 0; i < queue.count; i++) {
    const entity = queue.entities[i];
    const at = volumes.of(entity);
    const grade = Math.floor(Math.min(Math.max(leastCoverOf(entity), 0), 1) * GRADES);
    layersByGrade[grade] += shells.isSkin(entity) ? 1 : layersOf(volumes.numbers[at + TRAITS]);
    if (grade < tooFaint && ++faint >= most) return Infinity;
  }
  let layers = layersByGrade[0];
  for (let grade = 1, showing = 1; grade <= GRADES && layers < Infinity; grade++) {
    const passed = 1 - grade / GRADES;
    const enough = Math.max(1, Math.ceil(Math.log(invisible / showing) / Math.log(passed)));
    if (layersByGrade[grade] >= enough) return layers + enough;
    layers += layersByGrade[grade];
    showing *= passed ** layersByGrade[grade];
  }
  return Infinity;
}
