import type { DrawState } from '../gpu/draw-state.ts';
import type { Feature } from './feature.ts';

/** One way of drawing meshes: the ending of the surface shader, and the state that goes with it. */
export interface MeshPass {
  /** What to call it in errors. */
  name: string;
  /** GLSL declarations, the outputs among them. By default, `out vec4 fragColor;`. */
  head?: string;
  /** GLSL that runs before any discard, so that it may take derivatives. */
  early?: string;
  /** GLSL that writes the outputs from `color` and `s`. By default, `fragColor = color;`. */
  main?: string;
  /** Leaves out light, fog and `color`, for a pass that needs only the surface's shape. */
  unshaded?: boolean;
  /** Overrides each entity's own state. */
  state?: Partial<DrawState>;
  /** Features that all its meshes get, after their own. They are added to no engine: the draw gives them their uniforms. */
  features?: readonly Omit<Feature, 'uniforms' | 'vertexTables' | 'fragmentTables' | 'constants'>[];
}

export const COLOR_PASS: MeshPass = { name: 'colour' };
