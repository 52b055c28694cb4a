import { checkChoice, checkInteger, fail, fields } from '@pellucid/core/plugin';
import type { Component, Field, PluginContext } from '@pellucid/core/plugin';
import { SORT_KEYS, type SortBy } from '../queue/depth-sort.ts';
import type { Catalogue } from './catalogue.ts';
import type { Technique, TechniqueName, TransparencyStats } from './contract.ts';

/** A built-in technique's name, a technique of your own, or the name of one that has been passed before. */
export type TechniqueChoice = TechniqueName | (string & {}) | Technique;

export interface TransparencyOptions {
  /** 'sorted' by default. */
  technique?: TechniqueChoice | undefined;
  sortBy?: SortBy | undefined;
  /** How many surfaces of one pixel the per-pixel techniques put in order: 1 to 128, and 64 by default. */
  maxLayers?: number | undefined;
  /** The most that 'exact' may draw, as a multiple of what 'sorted' would: 1 or more. No limit by default. */
  budget?: number | undefined;
  /** More techniques for `technique` to name. */
  techniques?: readonly Technique[] | undefined;
}

/** Keeps a type such as `string`, which may hold any name, and drops a name that is spelt out. */
type Open<Name extends string> = Name extends unknown
  ? Record<never, never> extends Record<Name, true>
    ? Name
    : never
  : never;

/** The options, with a name that is spelt out held to the built-in ones, unless `techniques` may bring it. */
export type CheckedOptions<Name extends string> = Omit<TransparencyOptions, 'technique'> &
  (
    | { technique?: TechniqueName | 'linked-list' | Technique | Open<Name> | undefined }
    | { technique?: TechniqueChoice | undefined; techniques: readonly Technique[] | undefined }
  );

/** The settings of every camera that has none of its own. They may be changed between frames. */
export interface TransparencySettings {
  get technique(): string;
  set technique(technique: TechniqueChoice);
  sortBy: SortBy;
  maxLayers: number;
  /** Infinity for no limit. */
  budget: number;
  readonly stats: Readonly<TransparencyStats>;
}

/** `null`, which is stored as 0, leaves a setting to the plugin. */
type ViewFields = {
  technique: Field<TechniqueChoice | null, Uint8Array>;
  sortBy: Field<SortBy | null, Uint8Array>;
  maxLayers: Field<number | null, Uint8Array>;
};

/** On a camera, overrides the plugin's settings. */
export type TransparencyViewComponent = Component<ViewFields>;

const budgetFields = { budget: fields.number(Infinity, { min: 1, max: Infinity }) };

/** On a camera, overrides the plugin's budget. */
export type TransparencyBudgetComponent = Component<typeof budgetFields>;

export interface Settings {
  readonly shared: TransparencySettings;

  techniqueOf(camera: number): Technique;
  sortByOf(camera: number): SortBy;
  maxLayersOf(camera: number): number;
  budgetOf(camera: number): number;
}

const checkLayers = (layers: number): number => (checkInteger('maxLayers', layers, 1, 128), layers);
const checkBudget = (budget: number): number =>
  typeof budget === 'number' && budget >= 1
    ? budget
    : fail(
        `budget is a multiple of what 'sorted' draws, and cannot be ${String(budget)}. Give 1 or more, or Infinity.`,
      );
const checkSortBy = (sortBy: SortBy): SortBy => (checkChoice('sortBy', sortBy, SORT_KEYS), sortBy);

const override = <Input>(encode: (value: Input) => number): Field<Input | null, Uint8Array> => ({
  type: Uint8Array,
  initial: 0,
  encode: (value) => (value === null ? 0 : encode(value)),
});

export function createSettings(
  options: TransparencyOptions,
  catalogue: Catalogue,
  stats: TransparencyStats,
  defineComponent: PluginContext['defineComponent'],
): Settings {
  let technique = catalogue.resolve(options.technique ?? 'sorted');
  let sortBy = checkSortBy(options.sortBy ?? 'auto');
  let maxLayers = checkLayers(options.maxLayers ?? 64);
  let budget = checkBudget(options.budget ?? Infinity);

  const store = defineComponent<ViewFields>({
    name: 'TransparencyView',
    fields: {
      technique: override((choice: TechniqueChoice) => catalogue.list.indexOf(catalogue.resolve(choice)) + 1),
      sortBy: override((key: SortBy) => SORT_KEYS.indexOf(checkSortBy(key)) + 1),
      maxLayers: override(checkLayers),
    },
  });

  const budgets = defineComponent({ name: 'TransparencyBudget', fields: budgetFields });

  const { component } = store;
  const own = (camera: number, name: keyof ViewFields): number => (store.present[camera] ? component[name][camera] : 0);

  return {
    shared: {
      get technique(): string {
        return technique.name;
      },
      set technique(choice: TechniqueChoice) {
        technique = catalogue.resolve(choice);
      },
      get sortBy() {
        return sortBy;
      },
      set sortBy(key) {
        sortBy = checkSortBy(key);
      },
      get maxLayers() {
        return maxLayers;
      },
      set maxLayers(layers) {
        maxLayers = checkLayers(layers);
      },
      get budget() {
        return budget;
      },
      set budget(multiple) {
        budget = checkBudget(multiple);
      },
      stats,
    },
    techniqueOf: (camera) => catalogue.list[own(camera, 'technique') - 1] ?? technique,
    sortByOf: (camera) => SORT_KEYS[own(camera, 'sortBy') - 1] ?? sortBy,
    maxLayersOf: (camera) => Math.min(own(camera, 'maxLayers'), 128) || maxLayers,
    budgetOf: (camera) => (budgets.present[camera] ? Math.max(budgets.component.budget[camera] || 1, 1) : budget),
  };
}
