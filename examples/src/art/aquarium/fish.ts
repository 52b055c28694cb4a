import { quat } from 'gl-matrix';
import { TURN } from '../../kit/motion.ts';
import type { PhysicalEngine } from '../../kit/physical-engine.ts';
import { type Random, createRandom } from '../../kit/random.ts';
import { HINGE, KINDS, type Kind, shapesOf, sideOf } from './fish-kinds.ts';

/** A loop that rises and falls. */
interface Course {
  centre: number[];
  radii: number[];
  /** In radians a second. */
  pace: number;
  /** How far round it is. */
  angle: number;
}

export interface Fish extends Course {
  name: string;
  body: number;
  tail: number;
  beat: number;
  /** Set it to 1, and the fish lights up, rolls over and darts off. */
  fright: number;
}

const FRIGHT_SECONDS = 1.6;

/** Each keeps clear of the rocks: the clownfish over their anemone, the shoal above the arch, the rest in the open. */
function courseOf(kind: Kind, i: number, random: Random): Course {
  const angle = (i / kind.count) * TURN + random(0, 0.8);
  if (kind === KINDS.clownfish)
    return { centre: [1.2, 1.15 + i * 0.2, 1.2], radii: [0.6 + i * 0.2, 0.08, 0.5], pace: random(0.5, 0.7), angle };
  if (kind === KINDS.sardine) {
    const centre = [random(-0.25, 0.25), random(3.05, 3.75), random(-0.3, 0.3)];
    return { centre, radii: [random(2.4, 3), 0.2, random(0.8, 1.3)], pace: 0.3, angle: random(-1.3, 0.1) };
  }
  const isTang = kind === KINDS.blueTang;
  return {
    centre: [random(-0.5, 0.3), isTang ? random(1.5, 2) : random(2, 2.7), 1.15],
    radii: [random(2, 2.7), 0.18, random(0.6, 0.9)],
    pace: random(0.14, 0.2) * (isTang ? -1 : 1),
    angle,
  };
}

/** Returns the fish by their entities: a click may hit a body or a tail. */
export function addFish(engine: PhysicalEngine): Map<number, Fish> {
  const random = createRandom(4);
  const all = Object.values(KINDS).flatMap((kind) => {
    const shapes = shapesOf(kind);
    const [trunk, fin] = [shapes.body, shapes.tail].map((shape) => engine.createGeometry(shape));
    const look = { texture: engine.createTexture(sideOf(kind)), doubleSided: true };
    return Array.from({ length: kind.count }, (_, i): Fish => {
      const body = engine.spawn({
        Transform: { scale: kind.length * random(0.85, 1.1) },
        Mesh: { ...look, geometry: trunk },
        Shading: { specular: 0.6 },
      });
      const tail = engine.spawn({
        Transform: { parent: body, position: [HINGE, 0, 0] },
        Mesh: { ...look, geometry: fin },
      });
      return { ...courseOf(kind, i, random), name: kind.name, body, tail, beat: random(0, TURN), fright: 0 };
    });
  });

  const { Transform, Shading } = engine.components;
  const turn = quat.create();
  function setRotation(entity: number, yaw: number, pitch: number, roll: number): void {
    quat.rotateX(turn, quat.rotateZ(turn, quat.rotateY(turn, quat.identity(turn), yaw), pitch), roll);
    Transform.rotation.x[entity] = turn[0];
    Transform.rotation.y[entity] = turn[1];
    Transform.rotation.z[entity] = turn[2];
    Transform.rotation.w[entity] = turn[3];
  }

  function swim(fish: Fish, dt: number): void {
    const { body, centre, radii, pace } = fish;
    const fright = (fish.fright = Math.max(fish.fright - dt / FRIGHT_SECONDS, 0));
    const angle = (fish.angle += pace * dt * (1 + 7 * fright));
    fish.beat += dt * (5 + 8 * Math.abs(pace) + 24 * fright);
    Transform.position.x[body] = centre[0] + radii[0] * Math.sin(angle);
    Transform.position.y[body] = centre[1] + radii[1] * Math.sin(angle * 2);
    Transform.position.z[body] = centre[2] + radii[2] * Math.cos(angle);
    const heading = Math.atan2(radii[2] * Math.sin(angle) * pace, radii[0] * Math.cos(angle) * pace);
    const climb = (radii[1] / radii[0]) * 2 * Math.cos(angle * 2) * Math.sign(pace);
    setRotation(body, heading + 0.08 * Math.sin(fish.beat), climb, TURN * fright ** 3);
    setRotation(fish.tail, 0.55 * Math.sin(fish.beat - 2), 0, 0);
    Shading.emissive.r[body] = Shading.emissive.g[body] = Shading.emissive.b[body] = 0.7 * fright * fright;
  }

  engine.addSystem('update', function moveFish(_, dt) {
    for (const fish of all) swim(fish, dt);
  });
  return new Map(all.flatMap((fish) => [fish.body, fish.tail].map((entity) => [entity, fish] as const)));
}
