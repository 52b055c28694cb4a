// How far one picture is from another, for changes that should be too small to notice.

const toLinear = (value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);

/**
 * The pixels, as [x, y], that differ by more than `share` of white. With `isLinear` it is enough to be that near in
 * linear light, where such an engine blends. With `edgesMayMove` it is enough to be within the range of the other
 * picture's neighbours, which lets an edge go from smooth to hard.
 */
export function findJumps(first, second, share, { isLinear, edgesMayMove } = {}) {
  const { width, height } = first;
  const reach = edgesMayMove ? 1 : 0;
  const isBelow = (a, b) => a - b <= share || (isLinear && toLinear(a) - toLinear(b) <= share);

  function isAmong(picture, other, x, y) {
    const near = [];
    for (let v = Math.max(y - reach, 0); v <= Math.min(y + reach, height - 1); v++)
      for (let u = Math.max(x - reach, 0); u <= Math.min(x + reach, width - 1); u++) near.push(other.at(u, v));
    return picture
      .at(x, y)
      .every((value, k) => near.some((one) => isBelow(value, one[k])) && near.some((one) => isBelow(one[k], value)));
  }

  const jumps = [];
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++)
      if (!isAmong(first, second, x, y) && !isAmong(second, first, x, y)) jumps.push([x, y]);
  return jumps;
}
