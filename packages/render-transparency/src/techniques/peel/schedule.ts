/** How many depth images a peeling holds at most, beside a passed border that it keeps. */
export const MAX_IMAGES = 8;
export const NO_IMAGE = -1;

export interface SlabSteps {
  /** Finds the far border of a slab, given its near one. Images are numbered from 0. */
  find(slab: number, nearImage: number, intoImage: number): void;
  /** `passedImage` is the far border of the slab that was blended before, if that is kept. */
  blend(slab: number, nearImage: number, farImage: number, passedImage: number): void;
}

/** The borders that are held, nearest first, and their images. */
const held = new Int32Array(MAX_IMAGES + 1);
const images = new Int32Array(MAX_IMAGES + 1);

/**
 * Borders are found from the front, but slabs are blended from the back. A shallow tangle keeps every border. A deep
 * one keeps a few, and finds those between them again:
 *
 *     border   1  2  3  4  5  6  7  8  9  10
 *     found    ·  ■  ·  ■  ■  ■  ■  ·  ·  ■        ■ kept
 *     again    ■     ■              ■  ■
 */
export function scheduleSlabs(borders: number, { find, blend }: SlabSteps, keepsPassed = false): void {
  // One image is the far border, and one serves to step past borders that are not kept.
  const capacity = borders <= MAX_IMAGES ? MAX_IMAGES : MAX_IMAGES - 2;
  let inUse = 0;
  let top = 0;
  let far = NO_IMAGE;
  let passed = NO_IMAGE;
  images[0] = NO_IMAGE;

  function advance(steps: number): void {
    let image = images[top];
    for (let step = 0; step < steps; step++) {
      const into = 31 - Math.clz32(~inUse & (inUse + 1));
      find(held[top] + step, image, into);
      inUse ^= (1 << into) | (step > 0 ? 1 << image : 0);
      image = into;
    }
    held[top + 1] = held[top] + steps;
    images[++top] = image;
  }

  for (let slab = borders; slab >= 0; slab--) {
    while (held[top] < slab) {
      const [left, room] = [slab - held[top], capacity - top];
      advance(room === 1 ? left : Math.max(1, Math.min(left - room + 1, Math.round((left * 2) / (room + 2)))));
    }
    blend(slab, images[top], far, passed);
    const spent = keepsPassed ? passed : far;
    if (spent !== NO_IMAGE) inUse ^= 1 << spent;
    if (keepsPassed) passed = far;
    far = images[top--];
  }
}

const findCounts: number[] = [];

/** How many times a border is found in all. */
export function findsFor(borders: number): number {
  if (findCounts[borders] === undefined) {
    findCounts[borders] = 0;
    scheduleSlabs(borders, { find: () => void findCounts[borders]++, blend() {} });
  }
  return findCounts[borders];
}
