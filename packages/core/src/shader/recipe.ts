import type { Uniforms } from '../gpu/uniforms.ts';
import type { Resource } from '../support/registry.ts';
import type { Needs } from './needs.ts';

/** A material as the engine keeps it. */
export interface Recipe {
  name: string;
  vertex: string;
  fragment: string;
  /** Of its uniforms, for each stage. */
  declarations: Record<'vertex' | 'fragment', string>;
  needs: Needs;
  reach: number;
  values: Uniforms;
  /** The textures among its uniforms, by name. */
  textures: Map<string, Resource>;
}
