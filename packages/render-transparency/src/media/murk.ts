import type { Scene, View } from '@pellucid/core/plugin';
import type { Body } from './body.ts';

/** Where media and volumes meet. Either plugin may be missing, or be used first. */
export interface Murk {
  /** Given by the volumes: whether one of them on a view's layers fills a body, or lies in it. */
  isIn?(body: Body, view: View): boolean;
  /** Given by the media. */
  showsVolume?(view: View, volume: number): boolean;
}

const murks = new WeakMap<Scene, Murk>();
const rows = new Float64Array(12);

/** How far a volume may stand out of a body and still be its murk, as a share of the body's size. */
const SLACK = 0.1;

export const murkOf = (scene: Scene): Murk => murks.get(scene) ?? murks.set(scene, {}).get(scene)!;

export function isMurkOf(scene: Scene, { toLocal: m, kind }: Body, volume: number): boolean {
  scene.matrixOf(volume, rows);
  for (let k = 0; k < 3; k++) {
    const centre = m[k] * rows[3] + m[4 + k] * rows[7] + m[8 + k] * rows[11] + m[12 + k];
    let reach = 0;
    for (let axis = 0; axis < 3; axis++)
      reach += Math.abs(m[k] * rows[axis] + m[4 + k] * rows[4 + axis] + m[8 + k] * rows[8 + axis]) / 2;
    if (kind === 'sheet' ? k === 1 && centre - reach > 0.5 : !(Math.abs(centre) + reach < 0.5 + SLACK)) return false;
  }
  return true;
}
