import { fail, show } from '@pellucid/core/plugin';

/** A copy of a list of finite numbers. `expected` is its length, and the reason for it. */
export function toFloats(owner: string, list: unknown, expected?: [length: number, reason: string]): Float32Array {
  if (!Array.isArray(list) && !(ArrayBuffer.isView(list) && 'length' in list)) {
    fail(`${owner} must be an array of numbers, not ${show(list)}.`);
  }
  const numbers = list as ArrayLike<number>;
  if (expected && numbers.length !== expected[0]) {
    fail(`${owner} has ${numbers.length} numbers. Give ${expected[0]}: ${expected[1]}.`);
  }
  for (let i = 0; i < numbers.length; i++) {
    if (typeof numbers[i] !== 'number' || !Number.isFinite(Math.fround(numbers[i]))) {
      fail(`${owner} has ${show(numbers[i])} at index ${i}. Give a flat list of finite numbers.`);
    }
  }
  return Float32Array.from(numbers);
}

export function checkSome(owner: string, list: unknown, items: string): asserts list is unknown[] {
  if (!Array.isArray(list) || list.length === 0) fail(`${owner} is ${show(list)}. Give an array of ${items}.`);
}
