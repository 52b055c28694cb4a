import type { Hook } from './feature.ts';
import type { MeshPass } from './mesh-pass.ts';

type ByStage = Record<'vertex' | 'fragment', string>;

/** What the two stages of the surface shader are filled in with. */
export interface ShaderParts {
  pass: MeshPass;
  addressing: number;
  pageCount: number;
  /** The code of all features at a hook. */
  hook(name: Hook): string;
  /** The statements that work out the features' constants. */
  constants: ByStage;
  material: ByStage;
}
