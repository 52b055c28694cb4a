import type { Plugin } from '@pellucid/core/plugin';
import { type EnvironmentApi, type EnvironmentComponent, addEnvironment } from './environment/environment.ts';
import type { PostComponents } from './post/components.ts';
import { addPost } from './post/post.ts';
import type { SurfaceComponents } from './surface/components.ts';
import { addSurfaces } from './surface/style.ts';

export interface PhysicalComponents extends SurfaceComponents, PostComponents {
  Environment: EnvironmentComponent;
}

export interface PhysicalApi extends EnvironmentApi {}

/** glTF's metallic-roughness shading, the environments that light it, tone mapping and bloom. */
export const physical = (): Plugin<PhysicalComponents, PhysicalApi> => (context) => {
  const { Physical } = addSurfaces(context);
  addPost(context);
  const api = addEnvironment(context, () => Physical.count > 0);
  return { api };
};
