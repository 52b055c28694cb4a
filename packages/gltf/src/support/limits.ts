const GIB = 2 ** 30;

/** The most that one model may ask for. Each is checked before the memory is taken. */
const LIMITS = {
  'bytes of buffers': 2 * GIB,
  'bytes of decoded data': 2 * GIB,
  vertices: 50_000_000,
  indices: 150_000_000,
  entities: 1_000_000,
  'pixels along a side of an image': 16_384,
  'pixels of images': GIB,
};

type Quantity = keyof typeof LIMITS;

export function checkLimit(quantity: Quantity, amount: number, culprit: string): void {
  if (amount <= LIMITS[quantity]) return;
  const [asked, limit] = [amount, LIMITS[quantity]].map((count) => count.toLocaleString('en'));
  throw new Error(`${culprit} asks for ${asked} ${quantity}, and the limit is ${limit}. Split or simplify the model.`);
}

/** A running total, which throws on passing its limit. */
export function createBudget(quantity: Quantity): (amount: number, culprit: string) => void {
  let total = 0;
  return (amount, culprit) => {
    total += amount;
    checkLimit(quantity, total, total === amount ? culprit : `with ${culprit}, the model`);
  };
}
