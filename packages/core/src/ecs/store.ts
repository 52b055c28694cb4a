import { BLOCK_SIZE, type Column, resized, roomFor } from '../support/arrays.ts';
import { checkObject, fail, reasonOf, suggest } from '../support/errors.ts';
import { type Marks, markRange } from '../support/marks.ts';
import { layOut } from './columns.ts';
import type { Component, ComponentDefinition, Fields } from './component.ts';

/** The highest entity id. It leaves room for a vertex number beside the id in a 32-bit index. */
export const MAX_ENTITY = 2 ** 22 - 1;

/** `bitecs/serialization` translates the entity ids in an array that carries this mark. */
const ENTITY_REFERENCE = Symbol.for('bitecs-ref');

/** The memory behind a component. */
export interface Store<C = object> {
  readonly name: string;
  readonly component: C;
  /** 1 for each entity that has the component; prefabs do not count. It is as long as the columns. */
  present: Uint8Array;
  /** How many entities have the component. */
  count: number;
  /** @internal Every column, in the order of the fields. */
  readonly columns: Column[];
  /** @internal For each column, the one that must not be 0 for it to matter, or −1. */
  readonly gates: number[];
  /** @internal 1 for each column that the component has handed out, and that may so be written at any time. */
  readonly isLent: number[];
  /** @internal How many entities of each block have the component. */
  counts: Uint16Array;
  /** @internal Each of these gains the entities whose rows the engine writes, or that gain or lose the component. */
  readonly editMarks: Marks[];
  /** @internal */
  noteEdit(entity: number): void;
}

/** Values that passed their checks, waiting until every other option of the same call has passed too. */
export interface Staged {
  columns: number[];
  values: number[];
  length: number;
}

export interface WritableStore<C = object> extends Store<C> {
  readonly definition: ComponentDefinition<Fields>;
  /** The entity whose row has been filled ahead of its `addComponent`, and so must not be reset by it. */
  justWritten: number;
  reserve(entity: number): void;
  /** Gives the entity a row, if it has none, of initial values. */
  reset(entity: number): void;
  /** Copies a row. An entity that it refers to is replaced by its entry in `copies`, if it has one. */
  copy(from: number, to: number, copies: ReadonlyMap<number, number>): void;
  /** Appends the options' values to `staged`, or throws. `owner` names the entity for errors. */
  stage(options: unknown, entity: number, staged: Staged, owner: () => string): void;
  release(): void;
}

export function createStore<F extends Fields, Shorthands>(
  given: ComponentDefinition<F, Shorthands>,
): WritableStore<Component<F, Shorthands>> {
  const definition = given as unknown as ComponentDefinition<Fields>;
  const { name, fields } = definition;
  if ('data' in fields || 'component' in fields) {
    fail(`${name} cannot have a field named 'data' or 'component', which bitECS reserves. Rename the field.`);
  }
  const { component, columns, isLent, slots } = layOut(fields);
  const editMarks: Marks[] = [];
  const optionNames = [...Object.keys(fields), ...(given.shorthands ?? [])];
  const firstColumns = new Map<string, number>();
  slots.forEach(({ field }, column) => firstColumns.has(field) || firstColumns.set(field, column));

  function resize(capacity: number): void {
    slots.forEach(({ twin, key, initial, isEntity }, i) => {
      const column = resized(columns[i], capacity).fill(initial, columns[i].length);
      if (isEntity) Object.defineProperty(column, ENTITY_REFERENCE, { value: true });
      twin[key] = columns[i] = column;
    });
    store.present = resized(store.present, capacity);
    store.counts = resized(store.counts, capacity / BLOCK_SIZE);
  }

  function stageField(key: string, value: unknown, staged: Staged): void {
    const first = firstColumns.get(key) ?? fail(`There is no such option. ${suggest(key, optionNames)}`);
    const encoded = fields[key].encode(value);
    const isSingle = typeof encoded === 'number';
    for (let i = 0; i < (isSingle ? 1 : encoded.length); i++) {
      staged.columns[staged.length] = first + i;
      staged.values[staged.length++] = isSingle ? encoded : encoded[i];
    }
  }

  const store: WritableStore<Component<F, Shorthands>> = {
    name,
    definition,
    component: component as Component<F, Shorthands>,
    columns,
    gates: slots.map(({ field }, i) =>
      fields[field].isGated && slots[i - 1]?.field === field ? firstColumns.get(field)! : -1,
    ),
    justWritten: 0,
    present: new Uint8Array(0),
    isLent,
    counts: new Uint16Array(0),
    editMarks,
    noteEdit(entity) {
      for (let i = 0; i < editMarks.length; i++) markRange(editMarks[i], entity, entity + 1);
    },
    count: 0,
    reserve(entity) {
      if (entity > MAX_ENTITY) fail(`Entity ${entity} is past the limit of ${MAX_ENTITY}. Despawn unused entities.`);
      if (entity >= store.present.length) resize(roomFor(entity + 1));
    },
    reset(entity) {
      store.reserve(entity);
      for (let i = 0; i < slots.length; i++) columns[i][entity] = slots[i].initial;
    },
    copy(from, to, copies) {
      store.reserve(Math.max(from, to));
      for (let i = 0; i < slots.length; i++) {
        const value = columns[i][from];
        columns[i][to] = slots[i].isEntity ? (copies.get(value) ?? value) : value;
      }
    },
    stage(options, entity, staged, owner) {
      let key = '';
      try {
        checkObject('It', options);
        const prepared = (definition.prepare?.(options as never, entity) ?? options) as Record<string, unknown>;
        for (key in prepared) if (prepared[key] !== undefined) stageField(key, prepared[key], staged);
      } catch (error) {
        fail(`${name}${key && `.${key}`} of ${owner()}: ${reasonOf(error)}`);
      }
    },
    release: () => resize(0),
  };
  // Tags the empty columns too, since a serializer reads their types when it is made.
  resize(0);
  return store;
}
