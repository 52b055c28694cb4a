import type { Attachments, Batch, DrawState, MeshPass, Painter, Rect, Uniforms } from '@pellucid/core/plugin';

/** What the painter is set to, so that it can be set so again; and a state that overrides the pass's. */
export interface Setting {
  target?: Attachments | undefined;
  scissor?: Rect | undefined;
  state?: Partial<DrawState> | undefined;
}

/**
 * A shell shows no insides. It is a fading hierarchy, or a mesh with the 'nearest' passes. Its skins are the meshes that
 * hide: a hierarchy's opaque and cutout ones. Of all its members, only what is not behind a skin is drawn:
 *
 *     eye ──▶   blended member     skin     skin   blended member
 *                   drawn          drawn   hidden      hidden
 *
 * With that, its members are blended meshes like any others, and a technique may draw them in any number of passes.
 */
export interface Shells {
  /** Whether this view has any. */
  readonly areInView: boolean;
  /** The shell that a visible blended mesh belongs to, or 0. */
  idOf(entity: number): number;
  isSkin(entity: number): boolean;
  /** Draws either skins, or other members, of the shell of `member`. */
  draw(painter: Painter, member: number, batch: Batch, pass?: MeshPass, uniforms?: Uniforms, setting?: Setting): void;
  /** Rehearses a pass for a batch that may hold members. `isAside` if it draws into images of a technique's own. */
  rehearse(painter: Painter, batch: Batch, pass?: MeshPass, isAside?: boolean): void;
}

export const NO_SHELLS: Shells = {
  areInView: false,
  idOf: () => 0,
  isSkin: () => false,
  draw() {},
  rehearse: (painter, batch, pass) => painter.draw(batch, pass),
};
