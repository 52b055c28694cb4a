import { type BlendState, type DrawState, type Field, OPAQUE_STATE, checkChoice, fail } from '@pellucid/core/plugin';
import { BLEND_PRESETS, type BlendPreset, type CustomBlend, PRESET_STATES, customBlendState } from './blend.ts';

/** Numbers every blend in use: the presets first, then each different custom blend. */
export interface BlendTable {
  readonly field: Field<BlendPreset | CustomBlend, Uint16Array>;
  /** The index of the draw state, or undefined for a number that is no blend. */
  stateOf(blend: number, depthTest: boolean, depthWrite: boolean): number | undefined;
}

const MAX_BLENDS = 8192;
/** A game that animates a constant colour makes a new blend every frame, so unused ones are collected. */
const FIRST_COLLECTION = 64;

export function createBlendTable(states: DrawState[], blendsInUse: () => Uint16Array): BlendTable {
  const customs = new Map<string, number>();
  const freeIds: number[] = [];
  let collectAt = FIRST_COLLECTION;

  /** Each blend has four states in a row, for the ways of using depth. */
  function writeStates(blend: BlendState, first = states.length): number {
    for (let way = 0; way < 4; way++) {
      states[first + way] = { ...OPAQUE_STATE, blend, depthTest: way & 1 ? 'lequal' : 'always', depthWrite: way > 1 };
    }
    return first;
  }

  const distinct = new Map([...new Set(Object.values(PRESET_STATES))].map((blend) => [blend, writeStates(blend)]));
  const firstStates = BLEND_PRESETS.map((preset) => distinct.get(PRESET_STATES[preset])!);

  function collect(): void {
    const used = new Set(blendsInUse());
    for (const [key, id] of customs) if (!used.has(id) && customs.delete(key)) freeIds.push(id);
    collectAt = customs.size * 2 + FIRST_COLLECTION;
  }

  function idOf(blend: BlendState): number {
    const key = JSON.stringify(blend);
    if (customs.has(key)) return customs.get(key)!;
    if (customs.size >= Math.min(collectAt, MAX_BLENDS)) collect();
    if (customs.size >= MAX_BLENDS) fail(`At most ${MAX_BLENDS} custom blends can be in use. Let entities share them.`);
    const id = freeIds.pop() ?? firstStates.length;
    firstStates[id] = writeStates(blend, firstStates[id]);
    customs.set(key, id);
    return id;
  }

  return {
    field: {
      type: Uint16Array,
      initial: 0,
      encode(blend) {
        if (typeof blend === 'object') return idOf(customBlendState(blend));
        checkChoice('It', blend, BLEND_PRESETS);
        return BLEND_PRESETS.indexOf(blend);
      },
    },
    stateOf: (blend, depthTest, depthWrite) =>
      blend < firstStates.length ? firstStates[blend] + (depthTest ? 1 : 0) + (depthWrite ? 2 : 0) : undefined,
  };
}
