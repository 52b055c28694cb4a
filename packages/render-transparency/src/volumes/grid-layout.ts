import { forFours } from './ray-shader.ts';
import type { Room } from './variant.ts';

/** The slices lie side by side in one image, this many across and down. */
export const TILES = 5;
export const SLICES = TILES * TILES;

const MOST_COLUMNS = 40_000;
const LEAST_SIDE = 32;
const LEAST_CELL_PIXELS = 8;

/** Writes how many cells lie across a viewport and up it. */
export function fitGrid(cells: Float32Array, width: number, height: number): void {
  const pixels = Math.max(Math.sqrt((width * height) / MOST_COLUMNS), LEAST_CELL_PIXELS);
  cells[0] = Math.max(Math.round(width / pixels), LEAST_SIDE);
  cells[1] = Math.max(Math.round(height / pixels), LEAST_SIDE);
}

/** A slice has a texel at each corner of a cell, and one more for the filter. */
export const atlasSide = (cells: number): number => (cells + 2) * TILES;

/**
 * A ray is sliced by shares of its optical depth, so that no slice is spent between volumes. The longer and denser its
 * way, the more the slices crowd toward the eye, where detail shows most.
 */
export const gridLayoutShader = (room: Room): string => `
  uniform vec2 airCells;
  float crowdingOf(float opticalDepth) {
    return 0.05 + opticalDepth + 0.1 * (${forFours(room, (n) => `dot(airExits${n} - airEnters${n}, vec4(1))`, ' + ')});
  }
  float shareAtSlice(float slice, float crowding) { return (pow(1.0 + crowding, slice / ${SLICES}.0) - 1.0) / crowding; }
  float sliceAtShare(float share, float crowding) { return ${SLICES}.0 * log2(1.0 + crowding * share) / log2(1.0 + crowding); }
  vec4 readSlice(sampler2D atlas, float slice, vec2 texel) {
    float row = floor((slice + 0.5) / ${TILES}.0);
    return textureLod(atlas, (vec2(slice - row * ${TILES}.0, row) + texel / (airCells + 2.0)) / ${TILES}.0, 0.0);
  }`;

/**
 * `crossAir` by the grid. A texel tells of all the air up to the end of its slice: its mean colour times its fullness,
 * and that fullness, which is its true optical depth over that of the bare shapes. The shapes are crossed for each
 * pixel, so their edges stay sharp.
 */
export const gridLookupShader = (room: Room): string => `
  ${gridLayoutShader(room)}
  void crossAir(float end) {
    crossShapes(raySpan.y, 0.0);
    float whole = opticalDepthTo(AIR_END), crossed = opticalDepthTo(end);
    airPassed = vec3(1);
    airLight = vec3(0);
    if (crossed > 0.0) {
      vec4 clip = eyeProjection * vec4(rayOrigin + rayDirection * (isOrthographic ? 0.0 : 1.0), 1);
      vec2 texel = clamp(clip.xy / clip.w * 0.5 + 0.5, 0.0, 1.0) * airCells + 0.5;
      float at = clamp(sliceAtShare(crossed / whole, crowdingOf(whole)) - 1.0, 0.0, ${SLICES - 1}.0);
      float slice = min(floor(at), ${SLICES - 2}.0);
      vec4 air = mix(readSlice(airGrid, slice, texel), readSlice(airGrid, slice + 1.0, texel), at - slice);
      float fullness = max(air.a, 1e-7), opacity = opacityOf(crossed * fullness);
      airPassed = vec3(1.0 - opacity);
      airLight = air.rgb * (opacity / fullness);
    }
  }`;
