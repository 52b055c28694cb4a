/** '#rrggbb' as three numbers from 0 to 1. */
export const rgb = (hex: string): number[] => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255);

export const mix = (from: number[], to: number[], share: number): number[] =>
  from.map((value, i) => value + (to[i] - value) * share);

/** The colour at `share`, from 0 to 1, along a gradient of evenly spaced stops. */
export function ramp(stops: number[][], share: number): number[] {
  const at = Math.min(Math.max(share, 0), 0.9999) * (stops.length - 1);
  return mix(stops[Math.floor(at)], stops[Math.floor(at) + 1], at % 1);
}

/** The gallery's glass: rose, amber, mint, azure and violet. */
export const JEWELS = ['#ff3d71', '#ffb020', '#19d3a2', '#1e9bff', '#9b5cff'].map(rgb);
