import { checkObject, fail, isList, show, suggest } from '../support/errors.ts';
import type { Staged, WritableStore } from './store.ts';

/** One column's numbers, among others in a game's list. */
interface Strand {
  list: ArrayLike<number>;
  first: number;
  stride: number;
}

/** The checked rows of many entities, in one store: for each column, a number that they share or one of their own. */
export interface ManyRows {
  readonly store: WritableStore;
  readonly columns: (number | Strand)[];
}

/** Where a list has its least and its greatest number, or else its first that is neither. */
function extremesOf(list: ArrayLike<number>): number[] {
  let [least, most] = [0, 0];
  for (let i = 0; i < list.length; i++) {
    if (list[i] < list[least]) least = i;
    else if (list[i] > list[most]) most = i;
    else if (!(list[i] >= list[least])) return [i];
  }
  return [least, most];
}

function addList({ store, columns }: ManyRows, name: string, list: unknown, count: number, caller: string): void {
  const { fields } = store.definition;
  const where = `The list for ${store.name}.${name} in ${caller}()`;
  const listable = Object.keys(fields).filter((key) => fields[key].type === Float32Array);
  if (!listable.includes(name)) fail(`${where} has no such field of plain numbers. ${suggest(name, listable)}`);
  const axes = fields[name].axes?.length ?? 1;
  const stride = name === 'scale' && (list as number[])?.length === count ? 1 : axes;
  if (!isList(list) || list.length !== count * stride)
    fail(`${where} must have ${axes} numbers for each entity, ${count * axes} in all, not be ${show(list)}.`);
  if (count === 0) return;

  // Within a range or not, the extremes stand for all.
  const staged: Staged = { columns: [], values: [], length: 0 };
  for (const at of extremesOf(list)) {
    const item = Math.floor(at / stride);
    const value = stride === 1 ? list[at] : Array.from({ length: stride }, (_, k) => list[item * stride + k]);
    store.stage({ [name]: value }, 0, staged, () => `item ${item} of ${caller}()`);
  }
  for (let k = 0; k < axes; k++) columns[staged.columns[k]] = { list, first: k % stride, stride };
}

/** Throws if anything is wrong. */
export function checkRows(
  store: WritableStore,
  options: unknown,
  lists: unknown,
  count: number,
  caller: string,
): ManyRows {
  const staged: Staged = { columns: [], values: [], length: 0 };
  store.stage(options, 0, staged, () => `the entities of ${caller}()`);
  const rows: ManyRows = { store, columns: Object.values(store.definition.fields).flatMap(({ initial }) => initial) };
  staged.columns.forEach((column, i) => (rows.columns[column] = staged.values[i]));
  checkObject(`${store.name} among the lists of ${caller}()`, lists);
  for (const [name, list] of Object.entries(lists as object))
    if (list !== undefined) addList(rows, name, list, count, caller);
  return rows;
}

// One loop for each type of array, since a loop that meets several is slow and allocates its numbers.
function fillFloats(column: Float32Array, entities: Uint32Array, value: number): void {
  for (let i = 0; i < entities.length; i++) column[entities[i]] = value;
}

function copyFloats(column: Float32Array, entities: Uint32Array, { list, first, stride }: Strand): void {
  for (let i = 0; i < entities.length; i++) column[entities[i]] = list[first + i * stride];
}

export function writeRows({ store, columns }: ManyRows, entities: Uint32Array): void {
  for (let i = 0; i < entities.length; i++) store.reserve(entities[i]);
  columns.forEach((source, k) => {
    const column = store.columns[k];
    if (typeof source !== 'number') copyFloats(column as Float32Array, entities, source);
    else if (column instanceof Float32Array) fillFloats(column, entities, source);
    else for (let i = 0; i < entities.length; i++) column[entities[i]] = source;
  });
}
