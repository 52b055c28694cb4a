import type { Painter, PluginContext } from '@pellucid/core/plugin';
import type { BlendTable } from '../blending/blend-table.ts';
import { createShells } from '../shells/create-shells.ts';
import type { ShellRules } from '../shells/members.ts';
import { NO_SHELLS, type Shells } from '../shells/shells.ts';
import { addStrokeMask } from '../strokes/stroke-mask.ts';
import type { TransmissionComponent } from '../transmission/component.ts';
import { type GlassDrawer, createGlassDrawer } from '../transmission/drawer.ts';
import { addGlassStyler } from '../transmission/style.ts';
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
  readonly glass?: GlassDrawer;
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
  const rims = addGlass(context);
  const softEdges = addSoftEdges(context);
  const glassStyle = addGlassStyler(context, blends);
  const fades = addFade(context, blends);
  glassStyle.addFeature();
  const { scene } = context;
  const isCopy = (drawable: number): boolean => scene.ownerOf(drawable) !== drawable;
  const transmits = (drawable: number): boolean => glassStyle.store.present[scene.ownerOf(drawable)] === 1;
  const shells = createShells(context, {
    isBlended: (drawable) => rules.isBlended(scene.ownerOf(drawable)) || transmits(drawable),
    testsDepth: (drawable) => rules.testsDepth(scene.ownerOf(drawable)),
    showsNearest: (drawable) => !isCopy(drawable) && rules.showsNearest(drawable),
    fadeRootOf: fades.rootOf,
  });
  addStrokeMask(context, shells.maskedBit, transmits);
  const glass = createGlassDrawer(context, glassStyle, shells);
  return {
    fadeRootOf: fades.rootOf,
    thickens: (entity) => rims.present[scene.ownerOf(entity)] === 1 || transmits(entity),
    leastShareOf: (entity) =>
      isCopy(entity) || softEdges.store.present[entity] || transmits(entity) ? 0 : fades.opacityOf(entity),
    shells,
    glass,
    prepare(painter) {
      softEdges.prepare(painter);
      shells.begin(painter.view);
    },
    ...createOwnPasses(context, shells, glass),
  };
}
