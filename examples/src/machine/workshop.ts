import type { CoreComponents, Engine, Geometry, GeometryData } from '@pellucid/core';
import type { TransparencyComponents } from '@pellucid/render-transparency';
import { rgb } from '../kit/color.ts';
import { angles, onCircle } from '../kit/motion.ts';

const FINISHES = {
  casing: { color: '#58b8ff', opacity: 0.03, fresnel: 0.5 },
  steel: { color: '#9fb8dc', opacity: 0.18, fresnel: 0.7 },
  chrome: { color: '#dce8ff', opacity: 0.3, fresnel: 0.9 },
  brass: { color: '#ffb028', opacity: 0.22, fresnel: 0.6 },
  copper: { color: '#ff7030', opacity: 0.2, fresnel: 0.8 },
  rose: { color: '#ff3d81', opacity: 0.28, fresnel: 0.6 },
  mint: { color: '#19e3b2', opacity: 0.11, fresnel: 0.5 },
  azure: { color: '#2a9bff', opacity: 0.12, fresnel: 0.5 },
  violet: { color: '#a070ff', opacity: 0.12, fresnel: 0.5 },
};

/** A fine line where v is 0 or 1, which is along the rims of gears and cylinders. */
const RIMS = `
  void surface(inout Surface s) {
    float pixel = fwidth(s.uv.y);
    float line = pixel > 0.0 ? max(1.0 - min(s.uv.y, 1.0 - s.uv.y) / pixel / 1.5, 0.0) * smoothstep(0.5, 0.15, pixel) : 0.0;
    s.emissive = mix(s.color, vec3(1), 0.3) * line * 0.8;
    s.alpha = mix(s.alpha, 1.0, line * 0.8);
  }`;

export type MachineEngine = Engine<CoreComponents & TransparencyComponents>;
export type Finish = keyof typeof FINISHES;

/** Where a part sits in its parent, whose axis is y. */
export interface Place {
  y?: number;
  radius?: number;
  /** Around the axis. */
  turns?: number;
  /** How far the exploded view moves it along the axis, and away from it. */
  slide?: number;
  spread?: number;
  /** Its own angle in turns, from that of the motor. */
  spin?: (motor: number) => number;
}

export interface Workshop {
  /** An entity for parts to move with. */
  group(parent: number, place: Place): number;
  part(parent: number, shape: GeometryData, finish: Finish, place?: Place): number;
  /** Parts at even steps around the axis. */
  circle(count: number, parent: number, shape: GeometryData, finish: Finish, place: Place): number[];
  /** `exploded` is from 0 to 1. */
  pose(motor: number, exploded: number): void;
  /** Scales the opacity of every finish. */
  setSolidity(solidity: number): void;
  readonly partCount: number;
}

export function createWorkshop(engine: MachineEngine): Workshop {
  const { position, rotation } = engine.components.Transform;
  const material = engine.createMaterial({ name: 'rims', fragment: RIMS });
  const geometries = new Map<GeometryData, Geometry>();
  const opacities = new Map<number, number>();
  const places: (Place & { entity: number })[] = [];
  let shownExploded: number | undefined;

  function group(parent: number, place: Place): number {
    const entity = engine.spawn({ Transform: { parent, rotation: angles(0, (place.turns ?? 0) * 360) } });
    places.push({ ...place, entity });
    return entity;
  }

  function part(parent: number, shape: GeometryData, finish: Finish, place: Place = {}): number {
    if (!geometries.has(shape)) geometries.set(shape, engine.createGeometry(shape));
    const { color, opacity, fresnel } = FINISHES[finish];
    const entity = group(parent, place);
    engine.set(entity, {
      Mesh: { geometry: geometries.get(shape), material, color: rgb(color), doubleSided: true },
      Shading: { specular: 1, shininess: 70 },
      Transparency: { opacity },
      Glass: { fresnel, highlights: 0.35 },
    });
    opacities.set(entity, opacity);
    return entity;
  }

  function explode(share: number): void {
    for (const { entity, y = 0, radius = 0, turns = 0, slide = 0, spread = 0 } of places) {
      const at = onCircle(turns, radius + spread * share, y + slide * share);
      [position.x[entity], position.y[entity], position.z[entity]] = at;
    }
  }

  return {
    group,
    part,
    circle: (count, parent, shape, finish, place) =>
      Array.from({ length: count }, (_, i) =>
        part(parent, shape, finish, { ...place, turns: i / count + (place.turns ?? 0) }),
      ),
    pose(motor, exploded) {
      if (exploded !== shownExploded) explode((shownExploded = exploded));
      for (const { entity, spin } of places) {
        if (!spin) continue;
        const halfAngle = spin(motor) * Math.PI;
        rotation.y[entity] = Math.sin(halfAngle);
        rotation.w[entity] = Math.cos(halfAngle);
      }
    },
    setSolidity(solidity) {
      for (const [entity, opacity] of opacities)
        engine.set(entity, { Transparency: { opacity: 1 - (1 - opacity) ** solidity } });
    },
    get partCount() {
      return opacities.size;
    },
  };
}
