import type { Components } from '../materials/draft.ts';
import type { Part } from '../scene/blueprint.ts';
import type { Drawable } from '../scene/drawables.ts';
import type { Template } from './instance.ts';

export function toTemplate(part: Part, assets: Map<Drawable, Components>): Template {
  const { parent, placement, name, visible, drawable, lens, lamp, joint, needs } = part;
  const dressed = drawable && assets.get(drawable)!;
  const components: Components = {
    ...needs,
    ...dressed,
    ...(joint && { Joint: { name: joint } }),
    ...lamp,
    Mesh: dressed && { ...dressed.Mesh, visible },
    Camera: lens && { ...lens, active: false },
  };
  return { parent, placement, name, components };
}
