/** Texture data from a function of the texel's column and row that gives four bytes. */
export function paint(width, height, texelAt) {
  const data = new Uint8Array(width * height * 4);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) data.set(texelAt(x, y), (y * width + x) * 4);
  return { width, height, data };
}

export const solid = (bytes, size = 1) => paint(size, size, () => bytes);

export function canvasOf({ width, height, data }) {
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d').putImageData(new ImageData(new Uint8ClampedArray(data), width), 0, 0);
  return canvas;
}
