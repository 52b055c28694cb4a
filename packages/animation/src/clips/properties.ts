import { fail, show, suggest } from '@pellucid/core/plugin';

/** The columns of a component that a track writes. */
export interface Property {
  /** Such as 'Transform.rotation'. */
  readonly path: string;
  readonly componentName: string;
  readonly component: object;
  readonly isRotation: boolean;
  /** Whether a track may write only its first few columns. */
  readonly isOpenEnded: boolean;
  readonly size: number;
  /** They are replaced as the store grows. */
  columns(): Float32Array[];
}

const SHORTHANDS: Record<string, string> = {
  position: 'Transform.position',
  rotation: 'Transform.rotation',
  scale: 'Transform.scale',
  weights: 'Morph.weights',
  color: 'Mesh.color',
  opacity: 'Transparency.opacity',
};

type Holder = Record<string, unknown>;

/** A component lists each column of a group, as 'position.x', and hides the group itself. */
const keysOf = (holder: Holder): string[] => Object.getOwnPropertyNames(holder).filter((key) => !key.includes('.'));

function resolve(components: Holder, path: string, owner: string): Property {
  const steps = path.split('.');
  let [parent, value]: unknown[] = [undefined, components];
  for (const step of steps) {
    const known = ArrayBuffer.isView(value) ? [] : keysOf(value as Holder);
    if (!known.includes(step)) {
      const remedy = suggest(step, steps.length === 1 ? Object.keys(SHORTHANDS) : known);
      const plugin =
        value === components && steps.length > 1 ? ' A component of a plugin needs engine.use() first.' : '';
      fail(`${owner} animates '${path}', but there is no '${step}'. ${remedy}${plugin}`);
    }
    [parent, value] = [value, (value as Holder)[step]];
  }
  const isColumn = ArrayBuffer.isView(value);
  const holder = (isColumn ? parent : value) as Record<string, Float32Array>;
  const keys = isColumn ? steps.slice(-1) : keysOf(holder);
  if (steps.length < 2 || keys.some((key) => !(holder[key] instanceof Float32Array))) {
    fail(`${owner} cannot animate '${path}'. Name a field that holds fractions, such as 'Light.intensity'.`);
  }
  const columns = keys.map((key) => holder[key]);
  let first: Float32Array | undefined;
  return {
    path,
    componentName: steps[0],
    component: components[steps[0]] as object,
    isRotation: path === SHORTHANDS.rotation,
    isOpenEnded: path === SHORTHANDS.weights,
    size: keys.length,
    columns() {
      if (first === holder[keys[0]]) return columns;
      for (let i = 0; i < keys.length; i++) columns[i] = holder[keys[i]];
      first = columns[0];
      return columns;
    },
  };
}

/** `owner` names the track for errors. */
export type FindProperty = (name: unknown, owner: string) => Property;

export function createPropertyFinder(components: object): FindProperty {
  const found = new Map<string, Property>();
  return (name, owner) => {
    if (typeof name !== 'string') fail(`${owner} has the property ${show(name)}. Give a name, such as 'rotation'.`);
    const path = Object.hasOwn(SHORTHANDS, name) ? SHORTHANDS[name] : name;
    return found.get(path) ?? found.set(path, resolve(components as Holder, path, owner)).get(path)!;
  };
}
