/** An equirectangular picture in linear light: +y is the top row, +x the middle column, and +z three quarters across. */
export interface Panorama {
  width: number;
  height: number;
  /** Three numbers a texel, from the top left. */
  light: Float32Array;
}

/** The same way from a direction to the picture, in GLSL. */
export const PANORAMA_UV = `
  vec2 panoramaUv(vec3 toward) {
    return vec2(atan(toward.z, toward.x + 1e-12) / 6.283185 + 0.5, atan(length(toward.xz), toward.y) / 3.141593);
  }`;

/** Where the middle of a texel lies. */
export function directionOf({ width, height }: Panorama, x: number, y: number, out: number[]): number[] {
  const around = ((x + 0.5) / width - 0.5) * 2 * Math.PI;
  const down = ((y + 0.5) / height) * Math.PI;
  out[0] = Math.sin(down) * Math.cos(around);
  out[1] = Math.cos(down);
  out[2] = Math.sin(down) * Math.sin(around);
  return out;
}

/** The share of the sphere that lies above a fraction of the picture's height. */
const shareAbove = (fraction: number): number => (1 - Math.cos(fraction * Math.PI)) / 2;

/** The share of the sphere that a texel of a row covers. */
export const shareOf = ({ width, height }: Panorama, y: number): number =>
  (shareAbove((y + 1) / height) - shareAbove(y / height)) / width;

export const createPanorama = (width: number, height: number): Panorama => ({
  width,
  height,
  light: new Float32Array(width * height * 3),
});

function addSqueezed({ light, width }: Panorama, y: number, row: Float32Array, weight: number): void {
  const span = row.length / 3 / width;
  // The usual case, and several times as fast.
  if (span === 2) {
    for (let from = 0, at = y * width * 3; from < row.length; from += 6, at += 3) {
      light[at] += ((row[from] + row[from + 3]) * weight) / 2;
      light[at + 1] += ((row[from + 1] + row[from + 4]) * weight) / 2;
      light[at + 2] += ((row[from + 2] + row[from + 5]) * weight) / 2;
    }
    return;
  }
  for (let x = 0, at = y * width * 3; x < width; x++, at += 3) {
    const end = Math.min((x + 1) * span, row.length / 3);
    for (let from = Math.floor(x * span); from < end; from++) {
      const share = ((Math.min(from + 1, end) - Math.max(from, x * span)) / span) * weight;
      for (let k = 0; k < 3; k++) light[at + k] += row[from * 3 + k] * share;
    }
  }
}

/** Adds row `y` of a picture of `height` rows to one of any size. Texels count by their area, so no light is lost. */
export function addRow(into: Panorama, row: Float32Array, y: number, height: number): void {
  if (height === into.height && row.length === into.width * 3) return into.light.set(row, y * row.length);
  for (let own = Math.floor((y * into.height) / height); own * height < (y + 1) * into.height; own++) {
    const [top, bottom] = [own / into.height, (own + 1) / into.height];
    const overlap = shareAbove(Math.min(bottom, (y + 1) / height)) - shareAbove(Math.max(top, y / height));
    addSqueezed(into, own, row, overlap / (shareAbove(bottom) - shareAbove(top)));
  }
}

export const rowOf = ({ light, width }: Panorama, y: number): Float32Array =>
  light.subarray(y * width * 3, (y + 1) * width * 3);

/** A panorama, and then its mipmaps. */
export function withMipmaps(panorama: Panorama): Panorama[] {
  const { width, height } = panorama;
  if (width === 1 && height === 1) return [panorama];
  const half = createPanorama(Math.max(1, width >> 1), Math.max(1, height >> 1));
  for (let y = 0; y < height; y++) addRow(half, rowOf(panorama, y), y, height);
  return [panorama, ...withMipmaps(half)];
}

/** Texels narrow toward the poles. This blurs each row until they are as wide as at the equator. */
export function evenOut(panorama: Panorama): void {
  const { width, height } = panorama;
  for (let y = 0; y < height; y++) {
    const reach = Math.min(Math.floor(0.5 / Math.sin(((y + 0.5) / height) * Math.PI)), (width - 1) >> 1);
    if (reach === 0) continue;
    const row = rowOf(panorama, y);
    const given = row.slice();
    row.fill(0);
    for (let at = 0; at < row.length; at++) {
      for (let x = -reach; x <= reach; x++) row[at] += given[(at + (x + width) * 3) % row.length] / (2 * reach + 1);
    }
  }
}
