import type { Uniforms } from '../gpu/uniforms.ts';
import type { Resource } from '../support/registry.ts';

/** A material as the engine keeps it. */
export interface Recipe {
  name: string;
  vertex: string;
  fragment: string;
  declarations: string;
  reach: number;
  values: Uniforms;
  /** The textures among its uniforms, by name. */
  textures: Map<string, Resource>;
  /** How many it was made with. */
  samplerCount: number;
}
