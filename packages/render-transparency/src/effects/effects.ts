import type { Painter, PluginContext, Queue } from '@pellucid/core/plugin';
import type { BlendTable } from '../blending/blend-table.ts';
import { COVERAGE_SHIFT, Coverage, OUTPUT_SHIFT, Output, flagsAt } from '../flags.ts';
import { addMedia } from '../media/media.ts';
import { createShells } from '../shells/create-shells.ts';
import type { ShellRules } from '../shells/members.ts';
import { NO_SHELLS, type Shells } from '../shells/shells.ts';
import { addStrokeMask } from '../strokes/stroke-mask.ts';
import type { TransmissionComponent } from '../transmission/component.ts';
import { type GlassDrawer, createGlassDrawer } from '../transmission/drawer.ts';
import { addGlassStyler } from '../transmission/style.ts';
import { type FadeComponent, type FadeLightingComponent, addFade } from './fade.ts';
import { type GlassComponent, addGlass } from './glass.ts';
import { type OwnPasses, createOwnPasses } from './own-passes.ts';
import { type SoftEdgesComponent, addSoftEdges } from './soft-edges.ts';

export interface EffectComponents {
  Fade: FadeComponent;
  FadeLighting: FadeLightingComponent;
  Glass: GlassComponent;
  SoftEdges: SoftEdgesComponent;
  Transmission: TransmissionComponent;
}

/** What the rest of the plugin needs to know of the effects. */
export interface Effects extends OwnPasses {
  /** The topmost fading ancestor of a fading entity. */
  fadeRootOf(entity: number): number;
  /** Whether it would be blended without a Fade too. */
  isSeeThrough(entity: number): boolean;
  /** Whether an entity's alpha can rise above its opacity. */
  thickens(entity: number): boolean;
  /** What the effects leave of an entity's opacity at least. */
  leastShareOf(entity: number): number;
  readonly shells: Shells;
  readonly glass?: GlassDrawer;
  /** To be called before blended meshes are drawn. */
  prepare(painter: Painter, blended: Queue): void;
}

export interface EffectRules extends Omit<ShellRules, 'fadeRootOf'> {
  /** Of a blended entity: the most that it hides of what is behind it. */
  coverOf(entity: number): number;
}

export const withoutEffects = ({ warn }: PluginContext): Effects => ({
  fadeRootOf: () => 0,
  isSeeThrough: () => true,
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

/** In this order, because each builds on the style of those before it. */
export function addEffects(context: PluginContext, blends: BlendTable, rules: EffectRules): Effects {
  const rims = addGlass(context);
  const softEdges = addSoftEdges(context, wallCoverOf);
  const glassStyle = addGlassStyler(context, blends);
  const fades = addFade(context, blends);
  const { scene } = context;
  const isCopy = (drawable: number): boolean => scene.ownerOf(drawable) !== drawable;
  const transmits = (drawable: number): boolean => glassStyle.store.present[scene.ownerOf(drawable)] === 1;
  const isSeeThrough = (drawable: number): boolean => rules.isBlended(scene.ownerOf(drawable)) || transmits(drawable);
  const shells = createShells(context, {
    isBlended: isSeeThrough,
    testsDepth: (drawable) => rules.testsDepth(scene.ownerOf(drawable)),
    showsNearest: (drawable) => !isCopy(drawable) && rules.showsNearest(drawable),
    fadeRootOf: fades.rootOf,
  });
  addStrokeMask(context, transmits);
  const glass = createGlassDrawer(context, glassStyle, shells);

  addMedia(context, glassStyle, {
    coverOf(entity) {
      const coverage = scene.drawables.records.bytes[flagsAt(entity)] >> COVERAGE_SHIFT;
      return coverage === Coverage.all
        ? (rules.isBlended(entity) ? rules.coverOf(entity) : 1) * fades.opacityOf(entity)
        : 0;
    },
    isFilter: (drawable) =>
      glassStyle.needsOf(drawable) > 0 ||
      ((scene.drawables.records.bytes[flagsAt(drawable)] >> OUTPUT_SHIFT) & 7) === Output.multiply,
  });

  /** Glass and sprites were never walls, at any opacity. */
  function wallCoverOf(drawable: number): number {
    if (isCopy(drawable) || transmits(drawable)) return 0;
    if (!rules.isBlended(drawable)) return fades.opacityOf(drawable);
    return scene.drawables.facing[drawable] ? 0 : rules.coverOf(drawable) * fades.opacityOf(drawable);
  }
  return {
    fadeRootOf: fades.rootOf,
    isSeeThrough,
    thickens: (entity) => rims.present[scene.ownerOf(entity)] === 1 || transmits(entity),
    leastShareOf: (entity) =>
      isCopy(entity) || softEdges.store.present[entity] || transmits(entity) ? 0 : fades.opacityOf(entity),
    shells,
    glass,
    prepare(painter, blended) {
      softEdges.prepare(painter, blended);
      shells.begin(painter.view);
    },
    ...createOwnPasses(context, shells, glass),
  };
}
