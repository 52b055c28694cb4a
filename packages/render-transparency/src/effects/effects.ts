import { type Painter, type PluginContext, useMaps } from '@pellucid/core/plugin';
import type { BlendTable } from '../blending/blend-table.ts';
import { createShells } from '../shells/create-shells.ts';
import type { ShellRules } from '../shells/members.ts';
import { NO_SHELLS, type Shells } from '../shells/shells.ts';
import { type TransmissionComponent, transmissionFields } from '../transmission/component.ts';
import { type FadeComponent, addFade } from './fade.ts';
import { type GlassComponent, addGlass } from './glass.ts';
import { type OwnPasses, createOwnPasses } from './own-passes.ts';
import { type SoftEdgesComponent, addSoftEdges } from './soft-edges.ts';

export interface EffectComponents {
  Fade: FadeComponent;
  Glass: GlassComponent;
  SoftEdges: SoftEdgesComponent;
  Transmission: TransmissionComponent;
}

/** What the rest of the plugin needs to know of the effects. */
export interface Effects extends OwnPasses {
  /** The topmost fading ancestor of a fading entity. */
  fadeRootOf(entity: number): number;
  /** Whether an entity's alpha can rise above its opacity. */
  thickens(entity: number): boolean;
  /** What the effects leave of an entity's opacity at least. */
  leastShareOf(entity: number): number;
  readonly shells: Shells;
  /** To be called before blended meshes are drawn. */
  prepare(painter: Painter): void;
}

export const withoutEffects = ({ warn }: PluginContext): Effects => ({
  fadeRootOf: () => 0,
  thickens: () => false,
  leastShareOf: () => 1,
  shells: NO_SHELLS,
  prepare() {},
  drawOwnPasses(painter, { kind, queue }) {
    warn('lean passes', `leanTransparency() draws passes: '${kind}' as 'two-pass'. Use transparency().`);
    painter.draw(painter.batch(queue));
  },
  drawInOrder: (painter, queue) => painter.draw(painter.batch(queue)),
});

/** In this order, because each builds on the style and the shader code of those before it. */
export function addEffects(context: PluginContext, blends: BlendTable, rules: Omit<ShellRules, 'fadeRootOf'>): Effects {
  const maps = useMaps(context);
  maps.defineComponent({ name: 'Transmission', fields: transmissionFields(maps.field) });
  const glass = addGlass(context);
  const softEdges = addSoftEdges(context);
  const fades = addFade(context, blends);
  const shells = createShells(context, { ...rules, fadeRootOf: fades.rootOf });
  return {
    fadeRootOf: fades.rootOf,
    thickens: (entity) => glass.present[entity] === 1,
    leastShareOf: (entity) => (softEdges.store.present[entity] ? 0 : fades.opacityOf(entity)),
    shells,
    prepare(painter) {
      softEdges.prepare(painter);
      shells.begin(painter.view);
    },
    ...createOwnPasses(context, shells),
  };
}
