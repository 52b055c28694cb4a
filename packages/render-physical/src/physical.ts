import type { Plugin } from '@pellucid/core/plugin';
import { type PostComponents, addPostEffects } from './post/post-effects.ts';
import type { SurfaceComponents } from './surface/components.ts';
import { addSurfaces } from './surface/style.ts';

export interface PhysicalComponents extends SurfaceComponents, PostComponents {}

/** glTF's metallic-roughness shading, the environments that light it, and the camera's post effects. */
export const physical = (): Plugin<PhysicalComponents> => (context) => {
  addSurfaces(context);
  addPostEffects(context);
};
