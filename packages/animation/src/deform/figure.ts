import type { Pose, Shape } from '@pellucid/core/plugin';
import type { Cast } from '../joints.ts';
import type { Span } from './heap.ts';
import type { MorphData } from './morph-targets.ts';
import type { SkinData } from './skin.ts';

/** A resource's data, and where the vertex shader finds it. */
export type Stored<Data> = Data & { readonly span: Span };

/** One mesh that is skinned, morphed or both. */
export interface Figure extends Pose {
  readonly entity: number;
  readonly shape: Shape;
  /** The geometry's own box, which is another if its vertices have been updated. */
  readonly restBox: Shape['box'];
  readonly skin: Stored<SkinData> | undefined;
  readonly morph: Stored<MorphData> | undefined;
  readonly cast: Cast | undefined;
  /** Its palette, and then its weights. */
  readonly span: Span;
  /** For each bone, the centre and the half sizes of a box around the vertices that follow it. */
  readonly boneBoxes: Float64Array | undefined;
  /** Without a skin: the same of all the vertices, for each morph target at a weight of 1. */
  readonly targetBoxes: Float64Array | undefined;
  /** For each morph target. */
  readonly weights: Float32Array;
  isMirrored: boolean;
}

export const BONE_TEXELS = 3;

/** The address of a figure's weights. */
export const weightsOf = ({ span, skin }: Figure): number => span.address + (skin?.places.length ?? 0) * BONE_TEXELS;
