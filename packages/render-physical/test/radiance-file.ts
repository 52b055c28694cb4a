export const ascii = (text) => Array.from(text, (letter) => letter.charCodeAt(0));

export function rgbe(light) {
  const largest = Math.max(...light);
  if (largest === 0) return [0, 0, 0, 0];
  const exponent = Math.floor(Math.log2(largest)) + 1;
  return [...light.map((channel) => Math.floor((channel / 2 ** exponent) * 256)), exponent + 128];
}

function runsOf(values) {
  const bytes = [];
  for (let at = 0; at < values.length;) {
    let same = 1;
    while (same < 127 && values[at + same] === values[at]) same++;
    const literal = values.slice(at, at + 3);
    bytes.push(...(same > 1 ? [128 + same, values[at]] : [literal.length, ...literal]));
    at += same > 1 ? same : literal.length;
  }
  return bytes;
}

/** A Radiance file whose texel at x, y has the light `lightAt(x, y)`. */
export function radianceFile(width, height, lightAt, { hasRuns = width >= 8, size = `-Y ${height} +X ${width}` } = {}) {
  const rows = Array.from({ length: height }, (_, y) => {
    const texels = Array.from({ length: width }, (__, x) => rgbe(lightAt(x, y)));
    if (!hasRuns) return texels.flat();
    return [2, 2, width >> 8, width & 255, ...[0, 1, 2, 3].flatMap((k) => runsOf(texels.map((texel) => texel[k])))];
  });
  return Uint8Array.from([ascii(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n${size}\n`), ...rows].flat());
}

/** Where the middle of a texel lies. */
export function directionAt(width, height, x, y) {
  const [around, up] = [((x + 0.5) / width - 0.5) * 2 * Math.PI, (0.5 - (y + 0.5) / height) * Math.PI];
  return [Math.cos(up) * Math.cos(around), Math.sin(up), Math.cos(up) * Math.sin(around)];
}
