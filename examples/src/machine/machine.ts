import { type GeometryData, box, torus } from '@pellucid/core';
import { angles } from '../kit/motion.ts';
import { type Gearing, addBearing, addBolts, addCasing, addCover, addPlanetary } from './assemblies.ts';
import { gear, rod, tube } from './shapes.ts';
import { type MachineEngine, type Place, type Workshop, createWorkshop } from './workshop.ts';

const GEARINGS: Gearing[] = [
  { sun: 24, planets: 6, finish: 'violet' },
  { sun: 18, planets: 4, finish: 'azure' },
  { sun: 12, planets: 3, finish: 'mint' },
];
const MOTOR_LENGTH = 1.6;
const STAGE_LENGTH = 0.8;
/** The exploded view moves each section from the middle by this many times its distance. */
const STRETCH = 1.3;

const section = (y: number): Place => ({ y, slide: y * STRETCH });

/** A loop of wire, long in y, that faces +z. */
function winding(): GeometryData {
  const shape = torus({ radius: 0.16, tube: 0.045, segments: 20, sides: 8 });
  const positions = Array.from(shape.positions, (value, i) => (i % 3 === 1 ? value + Math.sign(value) * 0.42 : value));
  return { ...shape, positions };
}

function addMotor(shop: Workshop, parent: number): void {
  addCasing(shop, parent, MOTOR_LENGTH);
  const wire = winding();
  for (const [layer, radius] of [0.86, 0.96, 1.06].entries())
    shop.circle(12, parent, wire, 'copper', { radius, spread: 0.05 * layer });
  const rotor = shop.part(parent, tube(0.245, 0.55, 1), 'steel', { spin: (motor) => motor });
  shop.part(rotor, rod(0.24, 2.6), 'steel', { y: -0.5 });
  const magnet = box({ width: 0.3, height: 0.96, depth: 0.1 });
  shop.circle(5, rotor, magnet, 'rose', { radius: 0.62 });
  shop.circle(5, rotor, magnet, 'azure', { radius: 0.62, turns: 0.1 });
}

/** An electric motor that drives a pinion through three planetary stages. Its axis is the world's x. */
export function buildMachine(engine: MachineEngine): Workshop {
  const shop = createWorkshop(engine);
  const root = engine.spawn({ Transform: { rotation: angles(0, 0, -90) } });
  let y = -(MOTOR_LENGTH + GEARINGS.length * STAGE_LENGTH) / 2;

  const back = shop.group(root, { y, slide: -2.6 });
  addCover(shop, back, -1);
  addBearing(shop, back, 1, { y: -0.7, slide: -0.7 });
  addBolts(shop, root, { y, slide: -2.1 });
  addMotor(shop, shop.group(root, section(y + MOTOR_LENGTH / 2)));
  y += MOTOR_LENGTH;

  let ratio = 1;
  for (const gearing of GEARINGS) {
    addBolts(shop, root, section(y));
    const stage = shop.group(root, section(y + STAGE_LENGTH / 2));
    addCasing(shop, stage, STAGE_LENGTH);
    ratio = addPlanetary(shop, stage, ratio, gearing);
    y += STAGE_LENGTH;
  }

  addBolts(shop, root, section(y));
  const front = shop.group(root, { y, slide: y * STRETCH + 0.4 });
  addCover(shop, front, 1);
  addBearing(shop, front, ratio, { y: 0.6, slide: 0.5 });
  addBearing(shop, front, ratio, { y: 0.83, slide: 0.8 });
  const shaft = shop.part(front, rod(0.24, 1.7), 'steel', { y: 0.75, slide: 0.5, spin: (motor) => motor * ratio });
  shop.part(shaft, gear(22, 0.245, 0.34), 'rose', { y: 0.62, slide: 0.7 });
  return shop;
}
