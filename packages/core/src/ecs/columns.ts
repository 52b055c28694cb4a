import type { Column } from '../support/arrays.ts';
import type { Fields } from './component.ts';

/**
 * A game writes straight into a component's arrays, so their changes must be searched for. But it cannot have written
 * into one that it never asked for. So a component hands out its arrays by getters, which note that they are lent,
 * and the engine reads the same arrays through a plain twin:
 *
 *     game    ─▶ Mesh.color.r ── isLent[column] = 1 ─▶ ╮
 *                                                      ├─▶ columns[column]
 *     engine  ─▶ readOnly(Mesh).color.r ─────────────▶ ╯
 */
export interface Columns {
  readonly component: object;
  readonly columns: Column[];
  readonly isLent: number[];
  readonly slots: Slot[];
}

/** One column. `twin[key]` must be kept the same as its entry in `columns`. */
interface Slot {
  field: string;
  twin: Record<string, unknown>;
  key: string;
  initial: number;
  isEntity: boolean;
}

const twins = new WeakMap<object, object>();

/**
 * A component's arrays, for code that only reads them. Those that nobody has taken from the component itself are not
 * searched for changes in each frame, so a write through this may go unnoticed.
 */
export const readOnly = <C extends object>(component: C): C => (twins.get(component) ?? component) as C;

/** V8 makes a slow dictionary of an object whose getter has the name of another's, unless their prototypes differ. */
const createHolder = (): object => Object.create({});

export function layOut(fields: Fields): Columns {
  const [component, twin] = [createHolder(), {} as Slot['twin']];
  const made: Columns = { component, columns: [], isLent: [], slots: [] };
  const { columns, isLent, slots } = made;
  twins.set(component, twin);

  for (const [field, { type, axes, initial, isEntity = false }] of Object.entries(fields)) {
    const group = axes && createHolder();
    // bitECS serializes a component's enumerable properties and needs each to be flat, so a group is hidden from it
    // and its columns are listed under names such as 'position.x'.
    if (group) Object.defineProperty(component, field, { value: group });
    const own = group ? (twin[field] = {}) : twin;
    (axes ?? [field]).forEach((key, axis) => {
      const column = columns.push(new type(0)) - 1;
      const lender = { enumerable: true, get: (): Column => ((isLent[column] = 1), columns[column]) };
      isLent[column] = 0;
      slots.push({ field, twin: own, key, initial: [initial].flat()[axis], isEntity });
      if (group) Object.defineProperty(group, key, lender);
      Object.defineProperty(component, group ? `${field}.${key}` : key, lender);
    });
  }
  return made;
}
