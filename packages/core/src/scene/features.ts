import type { Uniforms } from '../gpu/uniforms.ts';
import { type FeatureSets, NO_FEATURES, createFeatureSets } from '../shader/feature-sets.ts';
import { BUILT_IN_FEATURES, type Feature } from '../shader/feature.ts';
import { type KeptFeature, layOut } from '../shader/layout.ts';
import { COLOR_PASS } from '../shader/mesh-pass.ts';
import { needsOfFeature } from '../shader/needs.ts';
import { inHookOrder } from '../shader/surface.ts';
import { fail } from '../support/errors.ts';
import type { Drawables } from './drawables.ts';
import type { View } from './view.ts';

/** The way to switch a feature on. */
export interface FeatureSwitch {
  /** Gives it to an entity until that is styled again. Call it from a styler, a poser or a source of copies. */
  giveTo(entity: number): void;
  /** Gives it to everything in a view, or takes it away. */
  setIn(view: View, isOn: boolean): void;
  /** Has draws keep this many fragment samplers free for it, as for a pass that draws only meshes that have it. */
  reserveSamplers(count: number): void;
}

/** An engine's shader features. */
export interface Features extends FeatureSets {
  /** In the order of their adding. */
  readonly all: readonly KeptFeature[];
  /** Given to every shader. */
  readonly uniforms: Uniforms;
  /** Rises whenever what a set needs may have changed. */
  revision: number;
  /** With `bit`, that bit of `Drawables.features` and `View.features` switches it on too. */
  declare(feature: Feature, bit?: number): FeatureSwitch;
  /** A bit that no feature has. If no more than `kept` are left, it is the last bit, which any number of features share. */
  takeBit(kept?: number): number;
  /** Gives a built-in feature its code. */
  define(bit: number, feature: Feature): void;
  reserveSamplers(bit: number, count: number): void;
}

const LAST_BIT = 31;

/** `onGiven` is called when an entity has got a feature that it did not have. */
export function createFeatures(drawables: Drawables, onGiven: (entity: number) => void): Features {
  const sets = createFeatureSets();
  const uniforms: Uniforms = {};
  const all: KeptFeature[] = [];
  let nextBit = 0;

  function keep(feature: Feature, bit: number): KeptFeature {
    const needs = needsOfFeature(feature);
    const [example] = [...needs.fragmentSamplers, ...needs.vertexSamplers, ...needs.varyings.map(({ name }) => name)];
    const label = feature.name ? `'${feature.name}'` : example ? `that declares '${example}'` : `number ${all.length}`;
    const kept = { feature, label: `the feature ${label}`, needs, bit, reserved: 0 };
    // Beside it, the plainest mesh: lit, and with a texture.
    const { problems } = layOut({
      features: [...all.slice(0, 2), kept],
      pass: COLOR_PASS,
      recipe: undefined,
      pageCount: 1,
    });
    if (problems.length > 0)
      fail(`A shader with ${kept.label} would need ${problems.join(' and ')}. Use fewer, or tables and constants.`);
    if (!inHookOrder([...all.map((other) => other.feature), feature]))
      fail(
        `No order of hooks suits ${kept.label}: it comes after a feature that comes after it. Shorten its \`after\`.`,
      );
    Object.assign(uniforms, feature.uniforms, feature.vertexTables, feature.fragmentTables);
    features.revision++;
    return kept;
  }

  function reserve(kept: KeptFeature, count: number): void {
    if (kept.reserved !== count) features.revision++;
    kept.reserved = count;
  }

  function declare(feature: Feature, bit = 0): FeatureSwitch {
    const kept = keep(feature, bit);
    const own = sets.add(kept);
    /** Entities come in streaks of one style, so the last union is nearly always the next. */
    let [before, after] = [NO_FEATURES, own];
    all.push(kept);
    return {
      giveTo(entity) {
        const { featureSets } = drawables;
        if (featureSets[entity] !== before) after = sets.union((before = featureSets[entity]), own);
        if (after === before) return;
        featureSets[entity] = after;
        onGiven(entity);
      },
      setIn: (view, isOn) => void (view.featureSet = (isOn ? sets.union : sets.without)(view.featureSet, own)),
      reserveSamplers: (count) => reserve(kept, count),
    };
  }

  const features: Features = {
    ...sets,
    all,
    uniforms,
    revision: 0,
    declare,
    takeBit: (kept = 0) => 1 << (nextBit + kept < LAST_BIT ? nextBit++ : LAST_BIT),
    define: (bit, feature) => void Object.assign(all[Math.log2(bit)], keep(feature, bit)),
    reserveSamplers: (bit, count) => all.forEach((kept) => kept.bit & bit && reserve(kept, count)),
  };
  for (const name of Object.keys(BUILT_IN_FEATURES)) declare({ name }, features.takeBit());
  return features;
}
