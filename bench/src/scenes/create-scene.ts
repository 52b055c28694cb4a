import type { GeometryData } from '@pellucid/core';
import type { Bitmap, Look, Motion, Scene, Shape, Vec3 } from './scene.ts';

export interface Placement {
  shape: number;
  look: number;
  home: Vec3;
  scale: number;
  /** The entity rocks about this axis, to either side of `angle`. */
  axis: Vec3;
  angle: number;
}

interface Recipe {
  shapes: GeometryData[];
  textures: Bitmap[];
  looks: Look[];
  eye: Vec3;
  count: number;
  motion?: Motion | undefined;
  parents?: Int32Array;
  place(index: number): Placement;
}

const DRIFT = 0.15;
const ROCKING = 0.1;
const CAMERA_SWING = 0.12;

const toShape = ({ positions, normals, uvs, indices }: GeometryData): Shape => ({
  positions: Float32Array.from(positions),
  normals: Float32Array.from(normals!),
  uvs: Float32Array.from(uvs!),
  indices: Uint16Array.from(indices!),
});

/** A scene in which entities drift and rock about their places, and the camera swings from side to side. */
export function createScene({
  shapes,
  textures,
  looks,
  eye,
  count,
  place,
  parents,
  motion = 'move and turn',
}: Recipe): Scene {
  const homes = new Float32Array(count * 3);
  const axes = new Float32Array(count * 3);
  const angles = new Float32Array(count);
  const scene: Scene = {
    shapes: shapes.map(toShape),
    textures,
    looks,
    count,
    shapeOf: new Uint8Array(count),
    lookOf: new Uint16Array(count),
    scales: new Float32Array(count),
    positions: new Float32Array(count * 3),
    rotations: new Float32Array(count * 4),
    motion,
    parents,
    movers: parents && Uint32Array.from(parents.keys()).filter((i) => parents[i] < 0),
    eye,
    seconds: 0,
    pose,
  };

  for (let i = 0; i < count; i++) {
    const { shape, look, home, scale, axis, angle } = place(i);
    const length = Math.hypot(...axis);
    for (let k = 0; k < 3; k++) axes[i * 3 + k] = axis[k] / length;
    homes.set(home, i * 3);
    angles[i] = angle;
    scene.shapeOf[i] = shape;
    scene.lookOf[i] = look;
    scene.scales[i] = scale;
  }

  function pose(seconds: number): void {
    const { positions, rotations } = scene;
    for (let i = 0; i < count; i++) {
      const wave = motion === 'none' || (parents && parents[i] >= 0) ? 0 : Math.sin(2 * seconds + i);
      const halfAngle = (angles[i] + (motion === 'move' ? 0 : ROCKING * wave)) / 2;
      const sine = Math.sin(halfAngle);
      for (let k = 0; k < 3; k++) {
        positions[i * 3 + k] = homes[i * 3 + k] + DRIFT * wave;
        rotations[i * 4 + k] = axes[i * 3 + k] * sine;
      }
      rotations[i * 4 + 3] = Math.cos(halfAngle);
    }
    scene.seconds = seconds;
    const swing = CAMERA_SWING * Math.sin(2 * seconds);
    scene.eye = [eye[2] * Math.sin(swing), eye[1], eye[2] * Math.cos(swing)];
  }

  return scene;
}
