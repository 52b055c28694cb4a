import { element } from '../gallery/dom.ts';
import type { Stage } from '../gallery/stage.ts';

/** Divides the stage between two canvases, each with a caption. */
export function splitStage(stage: Stage): { canvas: HTMLCanvasElement; caption: HTMLElement }[] {
  stage.element.classList.add('split');
  return [stage.canvas, element('canvas')].map((canvas) => {
    const caption = element('figcaption');
    stage.element.append(element('figure', {}, canvas, caption));
    return { canvas, caption };
  });
}
