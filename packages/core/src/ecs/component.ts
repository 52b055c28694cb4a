import type { Field } from './fields.ts';

// oxlint-disable-next-line no-explicit-any -- a set of fields holds inputs of every type
export type Fields = Record<string, Field<any, unknown>>;

declare const OPTIONS: unique symbol;

export type FieldOptions<F extends Fields> = { [Name in keyof F]?: Parameters<F[Name]['encode']>[0] | undefined };

/**
 * A bitECS component whose columns are typed arrays indexed by entity. The arrays are replaced as they grow; the
 * component and its groups, such as `Transform.position`, stay the same objects.
 */
export type Component<F extends Fields, Shorthands = unknown> = {
  readonly [Name in keyof F]: NonNullable<F[Name]['storage']>;
} & { readonly [OPTIONS]?: FieldOptions<F> & Shorthands };

export type OptionsOf<C> = C extends { readonly [OPTIONS]?: infer Options } ? Options : never;

/** Options by component name, as `spawn` takes them. */
export type EntityOptions<Components> = { [Name in keyof Components]?: OptionsOf<Components[Name]> | undefined };

/** Options by component name, as `set` takes them: `null` removes the component. */
export type EntityChanges<Components> = {
  [Name in keyof Components]?: OptionsOf<Components[Name]> | null | undefined;
};

export interface ComponentDefinition<F extends Fields, Shorthands = unknown> {
  name: string;
  fields: F;
  /** Whether `spawn` and `set` add a Transform along with it. */
  needsTransform?: boolean;
  /** Options that are no fields, but that `prepare` turns into fields. */
  shorthands?: readonly (keyof Shorthands & string)[];
  /** Checks options against each other and expands shorthands. `entity` is 0 if it lacks the component as yet. */
  prepare?(options: FieldOptions<F> & Shorthands, entity: number): FieldOptions<F>;
  /** Called after options have been written. */
  written?(entity: number): void;
}
