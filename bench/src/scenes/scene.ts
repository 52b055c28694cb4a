export type Vec3 = [number, number, number];

export interface Shape {
  positions: Float32Array;
  normals: Float32Array;
  uvs: Float32Array;
  indices: Uint16Array;
}

/** Straight-alpha RGBA. */
export interface Bitmap {
  width: number;
  height: number;
  data: Uint8Array;
  mipmaps: boolean;
}

/** What makes a look physical, and its scene lit. With a thickness it is glass. */
export interface Finish {
  metalness: number;
  roughness: number;
  thickness?: number;
  /** A tank, empty or full. Only for cases in which no peer takes part. */
  water?: 'thin' | 'measured';
}

/** A material, unlit unless it has a finish, shared by many entities. */
export interface Look {
  mode: 'opaque' | 'cutout' | 'alpha' | 'multiply';
  /** An index into the scene's textures; −1 for none. */
  texture: number;
  color: Vec3;
  opacity: number;
  doubleSided: boolean;
  /** Faces the camera. This and `wave` are only for cases in which no peer takes part. */
  billboard?: boolean;
  /** The height of the waves that a vertex shader gives it. */
  wave?: number;
  finish?: Finish;
}

/** What the entities do in each frame. The camera moves in all. */
export type Motion = 'move and turn' | 'move' | 'none';

/** Plain data that every engine draws. Entities are indices into the flat arrays. */
export interface Scene {
  shapes: Shape[];
  textures: Bitmap[];
  looks: Look[];
  count: number;
  shapeOf: Uint8Array;
  lookOf: Uint16Array;
  scales: Float32Array;
  /** Three numbers an entity. */
  positions: Float32Array;
  /** A quaternion an entity. */
  rotations: Float32Array;
  motion: Motion;
  /** For each entity an earlier one, or −1 for a root. Poses are then local, and only roots move. */
  parents?: Int32Array | undefined;
  /** The entities that move, if not all do. */
  movers?: Uint32Array | undefined;
  /** The camera, which looks at the origin. */
  eye: Vec3;
  seconds: number;
  /** Rewrites `positions`, `rotations`, `eye` and `seconds` for a moment in time. */
  pose(seconds: number): void;
}

export const WIDTH = 960;
export const HEIGHT = 540;
export const LENS = { fov: 50, near: 1, far: 400 };
export const BACKGROUND: Vec3 = [0.2, 0.24, 0.32];
export const CUTOFF = 0.5;

/** The light of a lit scene. At an intensity of 1, white matte that faces the light is white. */
export const SUN = { position: [30, 50, 60] as Vec3, intensity: 0.8 };

export const isLit = ({ looks }: Scene): boolean => looks.some(({ finish }) => finish);

export const isBlended = ({ mode }: Look): boolean => mode === 'alpha' || mode === 'multiply';

export interface Group {
  shape: number;
  look: number;
  members: number[];
}

/** The entities that share a shape and a look: what one instanced draw can hold. */
export function groupAlike({ count, shapeOf, lookOf, shapes }: Scene): Group[] {
  const groups = new Map<number, Group>();
  for (let i = 0; i < count; i++) {
    const key = lookOf[i] * shapes.length + shapeOf[i];
    if (!groups.has(key)) groups.set(key, { shape: shapeOf[i], look: lookOf[i], members: [] });
    groups.get(key)!.members.push(i);
  }
  return [...groups.values()];
}
