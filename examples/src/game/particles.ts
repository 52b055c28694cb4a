import type { ShadowedEngine } from '../kit/shadowed-engine.ts';
import { GLADE_RADIUS, scatter } from './level.ts';
import { type Look, place } from './look.ts';
import type { Props } from './props.ts';

export interface Particles {
  /** Lets a spark fly from a point, in any direction. */
  emit(x: number, y: number, z: number, color: number[], speed: number): void;
  look: Look;
}

const POOL_SIZE = 200;
const LIFE_SECONDS = 1.4;

/** A ring of sparks, in which each new one takes the place of the oldest. */
export function createParticles(engine: ShadowedEngine, props: Props): Particles {
  const { Mesh, Transform, Transparency } = engine.components;
  const sparks = Array.from({ length: POOL_SIZE }, () => {
    const entity = props.halo({ scale: 0.28 }, [1, 1, 1]);
    return { entity, life: 0, x: 0, y: 0, z: 0 };
  });
  let next = 0;

  return {
    emit(x, y, z, color, speed) {
      const spark = sparks[next++ % POOL_SIZE];
      const [turn, up] = [Math.random() * 2 * Math.PI, Math.random() * 1.3 - 0.3];
      const outward = Math.sqrt(1 - up * up) * speed * (0.4 + Math.random());
      Object.assign(spark, { life: 1, x: outward * Math.sin(turn), y: up * speed, z: outward * Math.cos(turn) });
      engine.set(spark.entity, { Transform: { position: [x, y, z] }, Mesh: { color } });
    },
    look(_, dt) {
      const { position } = Transform;
      for (const spark of sparks) {
        const { entity } = spark;
        const life = (spark.life = Math.max(spark.life - dt / LIFE_SECONDS, 0));
        Mesh.visible[entity] = Number(life > 0);
        Transparency.opacity[entity] = Math.min(life * 2, 1);
        position.x[entity] += spark.x * life * dt;
        position.y[entity] += (spark.y * life + 0.5) * dt;
        position.z[entity] += spark.z * life * dt;
      }
    },
  };
}

export function addFireflies(engine: ShadowedEngine, props: Props): Look {
  const { Transparency } = engine.components;
  const haunts = scatter(110, GLADE_RADIUS + 5, 5);
  const entities = haunts.map(() => props.halo({ scale: 0.26 }, [0.75, 1, 0.45]));

  return (_round, _dt, time) => {
    for (let i = 0; i < haunts.length; i++) {
      const { x, z } = haunts[i];
      const drift = time * 0.4 + i;
      place(engine, entities[i], x + Math.sin(drift), 1.5 + Math.sin(drift * 0.7 + x), z + Math.cos(drift * 1.3));
      Transparency.opacity[entities[i]] = Math.max(Math.sin(time * 1.3 + i * 2.1) * 0.7 + 0.3, 0);
    }
  };
}
