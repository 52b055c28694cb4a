// Where everything stands. The camera looks north, along −z.

export interface Spot {
  x: number;
  z: number;
}

export interface Tree extends Spot {
  height: number;
}

export const GLADE_RADIUS = 16;
export const POND = { x: 0, z: -3, radius: 5 };
export const SHRINE = { x: POND.x, z: POND.z, radius: 0.7 };
export const START: Spot = { x: -1.5, z: 5 };
export const TRUNK_RADIUS = 0.3;
export const WATER_LEVEL = -0.12;

const spots = (...pairs: [number, number][]): Spot[] => pairs.map(([x, z]) => ({ x, z }));

export const WISP_HOMES = spots([3.5, 4], [11, 6], [11.5, -4], [5, -12], [-6, -12], [-12, -3], [-9, 7]);
export const GHOST_HOMES = spots([6, -2.5], [-6.5, -4], [1, -11], [11, 1], [-12, 3]);

export const distance = (a: Spot, b: Spot): number => Math.hypot(a.x - b.x, a.z - b.z);

export const CENTRE: Spot = { x: 0, z: 0 };

export function smoothstep(from: number, to: number, value: number): number {
  const t = Math.min(Math.max((value - from) / (to - from), 0), 1);
  return t * t * (3 - 2 * t);
}

/** Rolling turf, with a hollow for the pond and an islet in its middle. */
export function groundHeight(x: number, z: number): number {
  const turf = 0.16 + 0.14 * Math.sin(x * 0.5 + 1) * Math.cos(z * 0.43);
  const fromPond = Math.hypot(x - POND.x, z - POND.z);
  const shore = POND.radius + 0.45 * Math.sin(3 * Math.atan2(z - POND.z, x - POND.x) + 1);
  const hollow = smoothstep(shore + 0.9, shore - 1.4, fromPond) * smoothstep(0.7, 2, fromPond);
  return turf + (-0.55 - turf) * hollow;
}

/** Points of a sunflower's spiral, which cover a disc evenly and show no rows. */
export function scatter(count: number, radius: number, turn = 0): Spot[] {
  return Array.from({ length: count }, (_, i) => {
    const away = radius * Math.sqrt((i + 0.5) / count);
    const angle = i * 2.39996 + turn + (Math.sin(i * 12.9) * radius) / (away + 1) / Math.sqrt(count);
    return { x: away * Math.cos(angle), z: away * Math.sin(angle) };
  });
}

const isClearing = (spot: Spot): boolean =>
  distance(spot, POND) < POND.radius + 3 ||
  [START, ...WISP_HOMES].some((other) => distance(spot, other) < 2.2) ||
  // The first wisp is in plain sight.
  distance(spot, { x: 2.5, z: 8 }) < 3.2 ||
  // An avenue through the pond opens the first view to the sunset.
  Math.abs(spot.x - START.x + (spot.z - START.z) * 0.12) < 3.4;

const grow = (spot: Spot, i: number): Tree => ({ ...spot, height: 5.2 + 1.3 * Math.sin(i * 7.3) });

/** The trees that the player can reach. */
export const TREES = scatter(52, GLADE_RADIUS + 1)
  .filter((spot) => !isClearing(spot))
  .map(grow);

/** The forest around the glade. There is none to the south, where it would stand in front of the camera. */
export const DISTANT_TREES = scatter(520, 52, 1)
  .filter((spot) => distance(spot, CENTRE) > GLADE_RADIUS + 2 && spot.z < 12)
  .map(grow);
