import { cylinder, sphere } from '@pellucid/core';
import { gear, nut, pitchRadius, ringGear, rod, spider, tube, turned } from './shapes.ts';
import type { Finish, Place, Workshop } from './workshop.ts';

const BORE = 1.26;
const WALL = 1.32;
const FLANGE = 1.58;
const BOLT_CIRCLE = 1.46;
const BOLTS = 12;
const RING_TEETH = 54;
/** How thick the gears are. */
const FACE = 0.18;

const BALL = sphere({ radius: 0.075, segments: 12 });
const ROLLER = cylinder({ radius: 0.026, height: FACE - 0.02, segments: 8 });
const PIN = cylinder({ radius: 0.085, height: 0.42, segments: 16 });
const SHANK = cylinder({ radius: 0.034, height: 0.34, segments: 10 });
const HEAD = cylinder({ radius: 0.075, height: 0.06, segments: 6 });
const NUT = nut(0.04, 0.075, 0.06);

/** A length of the casing, with a flange at each end. */
export function addCasing(shop: Workshop, parent: number, length: number): void {
  const [end, lip] = [length / 2 - 0.004, length / 2 - 0.07];
  const shape = turned(
    [BORE, -end],
    [FLANGE, -end],
    [FLANGE, -lip],
    [WALL, -lip],
    [WALL, lip],
    [FLANGE, lip],
    [FLANGE, end],
    [BORE, end],
  );
  shop.part(parent, shape, 'casing');
}

/** A bell that narrows from a flange at y = 0 to a bearing's seat, along +y or, with a `side` of -1, along -y. */
export function addCover(shop: Workshop, parent: number, side: number): void {
  const section = [
    [BORE, 0.004],
    [FLANGE, 0.004],
    [FLANGE, 0.07],
    [WALL, 0.07],
    [1.2, 0.3],
    [0.66, 0.52],
    [0.66, 0.95],
    [0.58, 0.95],
    [0.58, 0.48],
    [1.15, 0.25],
  ].map(([radius, y]): [number, number] => [radius, y * side]);
  shop.part(parent, turned(...(side > 0 ? section : section.toReversed())), 'casing');
}

/** The bolts and nuts that join two flanges. */
export function addBolts(shop: Workshop, parent: number, place: Place): void {
  const joint = shop.group(parent, place);
  const around = { radius: BOLT_CIRCLE, turns: 0.5 / BOLTS, spread: 0.18 };
  for (const bolt of shop.circle(BOLTS, joint, SHANK, 'steel', { ...around, slide: 0.1 }))
    shop.part(bolt, HEAD, 'steel', { y: 0.11 });
  shop.circle(BOLTS, joint, NUT, 'brass', { ...around, y: -0.11, slide: -0.16 });
}

/** A ball bearing on a shaft that makes `ratio` turns for each of the motor's. */
export function addBearing(shop: Workshop, parent: number, ratio: number, place: Place): void {
  const bearing = shop.group(parent, place);
  shop.part(bearing, tube(0.49, 0.57, 0.18), 'azure', { slide: -0.12 });
  shop.part(bearing, tube(0.25, 0.33, 0.18), 'azure', { slide: 0.12 });
  const cage = shop.group(bearing, { spin: (motor) => motor * ratio * 0.4 });
  shop.circle(14, cage, BALL, 'chrome', { radius: 0.41, spread: 0.25 });
}

export interface Gearing {
  sun: number;
  /** It must divide the sum of the sun's and the ring's teeth, or the planets would not all mesh. */
  planets: number;
  finish: Finish;
}

/** Planets roll between a driven sun and a fixed ring. Returns their carrier's turns for each of the motor's. */
export function addPlanetary(shop: Workshop, parent: number, ratio: number, { sun, planets, finish }: Gearing): number {
  const teeth = (RING_TEETH - sun) / 2;
  const radius = pitchRadius(sun + teeth);
  const reduced = (ratio * sun) / (sun + RING_TEETH);
  const ring = ringGear(RING_TEETH, BORE - 0.01, FACE);
  shop.part(parent, ring, finish, { turns: (teeth - 1) / 2 / RING_TEETH, slide: -0.2 });
  const driven = shop.part(parent, gear(sun, 0.125, FACE), 'rose', { slide: 0.1, spin: (motor) => motor * ratio });
  shop.part(driven, rod(0.12, 0.66), 'steel', { y: -0.17, slide: -0.25 });

  const carrier = shop.group(parent, { spin: (motor) => motor * reduced });
  shop.part(carrier, spider(planets, 0.125, radius + 0.16, 0.06), 'casing', { y: 0.25, slide: 0.55 });
  shop.circle(planets, carrier, PIN, 'steel', { radius, y: 0.08, slide: 0.45 });
  const planet = gear(teeth, 0.145, FACE);
  for (let i = 0; i < planets; i++) {
    const turns = i / planets;
    // It turns a gap to each of the sun's teeth.
    const spin = (motor: number): number => turns + 0.5 + ((turns + motor * (reduced - ratio)) * sun - 0.5) / teeth;
    const wheel = shop.part(carrier, planet, 'brass', { radius, turns, slide: 0.25, spread: 0.1, spin });
    shop.circle(9, wheel, ROLLER, 'chrome', { radius: 0.115, slide: 0.12 });
  }
  return reduced;
}
