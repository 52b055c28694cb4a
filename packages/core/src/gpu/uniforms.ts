import { fail } from '../support/errors.ts';
import type { Image } from './images.ts';

/** Data kept on the CPU that puts itself on the GPU when a shader needs it. */
export interface Uploadable {
  upload(): Image;
}

/** A vector, a matrix or an array is one flat list. */
export type Uniform = number | boolean | ArrayLike<number> | Image | Uploadable;
export type Uniforms = Record<string, Uniform | undefined>;

/** A uniform that a program reads, and the way to give it a value. */
export interface UniformSlot {
  name: string;
  isImage: boolean;
  set(value: Uniform): void;
}

const WRAP_CODES = { clamp: 0, repeat: 1, mirror: 2 };

/**
 * For the `vec4` that has a page's name and `_facts`: its last mipmap level, its anisotropy, 1 if its samples come
 * in linear light, and its wraps in two bits each.
 */
const factsOf = ({ levels = 1, sampling, format }: Image): number[] => [
  levels - 1,
  sampling?.anisotropy ?? 1,
  Number(format === 'srgba8'),
  sampling ? WRAP_CODES[sampling.wrapU] + WRAP_CODES[sampling.wrapV] * 4 : 0,
];

type Sources = (Uniforms | undefined)[];

export interface UniformSetter {
  /** Sets each uniform from the first of `sources` that has it. Within a series, numbers stay. */
  set(sources: Sources, series?: number): void;
  areIn(sources: Sources): boolean;
}

function valueIn(sources: Sources, name: string): Uniform | undefined {
  let value: Uniform | undefined;
  for (let i = 0; value === undefined && i < sources.length; i++) value = sources[i]?.[name];
  return value;
}

/** Has a page's slot fill the slot of its facts too. */
function withFacts(slot: UniformSlot, facts: UniformSlot | undefined): UniformSlot['set'] {
  let described: Uniform | undefined;
  if (!facts) return slot.set;
  return (image) => {
    slot.set(image);
    if (image !== described) facts.set(factsOf((described = image as Image)));
  };
}

/** `owner` is what to call the program in an error. `willSet` is called once all uploads are done. */
export function setterOf(slots: UniformSlot[], owner: string, willSet?: () => void): UniformSetter {
  const uniforms = slots
    .filter(({ name }) => !/page\d*_facts$/.test(name))
    .map((slot) => {
      const facts = slots.find(({ name }) => slot.isImage && name === `${slot.name}_facts`);
      return { ...slot, set: withFacts(slot, facts), value: 0 as Uniform };
    });
  // Every sampler, since the upload of a page may have taken its unit.
  const changing = uniforms.filter(({ name, isImage }) => name === 'boundPages' || isImage);
  let lastSources: Sources | undefined;
  let lastSeries: number | undefined;

  return {
    set(sources, series) {
      const due = series !== undefined && series === lastSeries && sources === lastSources ? changing : uniforms;
      // An upload may draw with a program of its own, so all are done before anything is set.
      for (const uniform of due) {
        const { name } = uniform;
        const value =
          valueIn(sources, name) ??
          fail(`The shader of ${owner} reads the uniform '${name}', which has no value. Give it one.`);
        uniform.value = typeof value === 'object' && 'upload' in value ? value.upload() : value;
      }
      willSet?.();
      for (const { set, value } of due) set(value);
      lastSeries = series;
      lastSources = sources;
    },
    areIn(sources) {
      for (const { name } of uniforms) if (valueIn(sources, name) === undefined) return false;
      return true;
    },
  };
}
