/** Throws an error in the engine's voice. A message names the culprit, then the remedy. */
export function fail(message: string, cause?: unknown): never {
  throw new Error(`Pellucid: ${message}`, cause === undefined ? undefined : { cause });
}

/** The text of any thrown value, fit to quote inside another message. */
export const reasonOf = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).replace(/^Pellucid: /, '');

/** A short rendering of a value for an error message. */
export function show(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  if (typeof value === 'function') return 'a function';
  if (isList(value)) return value.length > 16 ? `${value.length} values` : `[${Array.from(value, show).join(', ')}]`;
  if (value instanceof Promise) return 'a promise (await it first)';
  if (typeof value !== 'object' || !value) return String(value);
  if (isModel(value)) return 'a model (call its spawn() to put it in the scene)';
  // A model's copy, or the hit of a pick.
  const key = ['root', 'entity'].find((name) => typeof (value as Record<string, unknown>)[name] === 'number');
  return key ? `an object (its .${key} is an entity)` : 'an object';
}

const isModel = (value: object): boolean => 'spawn' in value && 'bounds' in value;

export const isList = (value: unknown): value is ArrayLike<number> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** The remedy for an unknown name: the likely spelling, or else the whole list. */
export function suggest(name: unknown, known: readonly string[]): string {
  const distance = (candidate: string): number => editDistance(String(name).toLowerCase(), candidate.toLowerCase());
  const [nearest] = [...known].sort((a, b) => distance(a) - distance(b));
  if (nearest === undefined) return 'Leave it out.';
  const isClose = distance(nearest) <= Math.min(2, nearest.length / 2);
  return isClose ? `Did you mean '${nearest}'?` : `Use one of: ${known.join(', ')}.`;
}

export function checkObject(owner: string, options: unknown): asserts options is object {
  if (typeof options !== 'object' || !options || isList(options) || options instanceof Promise || isModel(options)) {
    fail(`${owner} takes an object of options, not ${show(options)}.`);
  }
}

/** Refuses anything but an object whose given keys are all known. */
export function checkOptions(owner: string, options: unknown, known: readonly string[]): void {
  checkObject(owner, options);
  for (const [key, value] of Object.entries(options)) {
    if (value !== undefined && !known.includes(key)) fail(`${owner} has no option '${key}'. ${suggest(key, known)}`);
  }
}

export function checkChoice(owner: string, value: unknown, known: readonly string[]): void {
  if (!known.includes(value as string)) fail(`${owner} cannot be ${show(value)}. ${suggest(value, known)}`);
}

export function checkFlags(flags: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(flags)) {
    if (typeof value !== 'boolean') fail(`${name} must be true or false, not ${show(value)}.`);
  }
}

export function checkInteger(owner: string, value: unknown, min: number, max: number): void {
  if (!Number.isInteger(value) || (value as number) < min || (value as number) > max) {
    fail(`${owner} must be a whole number from ${min} to ${max}, not ${show(value)}.`);
  }
}

/** Logs `message` the first time that `topic` comes up. */
export type Warn = (topic: string, message: string) => void;

export function createWarn(): Warn {
  const said = new Set<string>();
  return (topic, message) => {
    if (!said.has(topic)) console.warn(`Pellucid: ${message}`);
    said.add(topic);
  };
}
