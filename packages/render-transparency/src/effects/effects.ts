import type { Painter, PluginContext } from '@pellucid/core/plugin';
import type { BlendTable } from '../blending/blend-table.ts';
import type { Segment } from '../queue/segments.ts';
import { type FadeComponent, addFade } from './fade.ts';
import { type GlassComponent, addGlass } from './glass.ts';
import { createOwnPasses } from './own-passes.ts';
import { type SoftEdgesComponent, addSoftEdges } from './soft-edges.ts';

export interface EffectComponents {
  Fade: FadeComponent;
  Glass: GlassComponent;
  SoftEdges: SoftEdgesComponent;
}

/** What the rest of the plugin needs to know of the effects. */
export interface Effects {
  /** The topmost fading ancestor of a fading entity. */
  fadeRootOf(entity: number): number;
  /** Whether an entity's alpha can rise above its opacity. */
  thickens(entity: number): boolean;
  /** To be called before blended meshes are drawn. */
  prepare(painter: Painter): void;
  drawOwnPasses(painter: Painter, segment: Segment): void;
}

export const withoutEffects = ({ warn }: PluginContext): Effects => ({
  fadeRootOf: () => 0,
  thickens: () => false,
  prepare() {},
  drawOwnPasses(painter, { kind, queue }) {
    warn('lean passes', `leanTransparency() draws passes: '${kind}' as 'two-pass'. Use transparency().`);
    painter.draw(painter.batch(queue));
  },
});

/** In this order, because each builds on the style and the shader code of those before it. */
export function addEffects(
  context: PluginContext,
  blends: BlendTable,
  isBlended: (entity: number) => boolean,
): Effects {
  const glass = addGlass(context);
  const prepare = addSoftEdges(context);
  const fadeRootOf = addFade(context, blends);
  return {
    fadeRootOf,
    thickens: (entity) => glass.present[entity] === 1,
    prepare,
    drawOwnPasses: createOwnPasses(context, isBlended),
  };
}
