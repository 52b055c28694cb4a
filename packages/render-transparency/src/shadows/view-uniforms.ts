import type { View } from '@pellucid/core/plugin';
import { mat4 } from 'gl-matrix';
import type { Atlas } from './atlas.ts';
import { indexOfLight } from './choose-lights.ts';
import type { ShadowMapComponent } from './components.ts';
import { layerCountOf } from './draw-maps.ts';
import { zoomOf } from './lamp-views.ts';
import type { Face, LightMaps } from './light-maps.ts';
import { LAMP_VECTORS, MAX_LAMPS } from './lookup-shader.ts';

/** A few steps of a float near 1, which is where the depths of a lamp's map crowd together. */
const DEPTH_ROUNDING = 4e-7;

const CLIP_TO_MAP = [0.5, 0, 0, 0, 0, 0.5, 0, 0, 0, 0, 0.5, 0, 0.5, 0.5, 0.5, 1];
const worldToMap = new Float64Array(16);

const createArrays = () => ({
  sunMatrix: new Float32Array(16),
  sunTile: new Float32Array(4),
  sunAxes: new Float32Array(9),
  toSun: new Float32Array(3),
  lampMaps: new Float32Array(MAX_LAMPS * LAMP_VECTORS * 4),
  lampOfLight: new Float32Array(2),
});

type Arrays = ReturnType<typeof createArrays>;

function writeTile(floats: Float32Array, face: Face, side: number): void {
  floats[0] = face.view.viewport.x / side;
  floats[1] = face.view.viewport.y / side;
  floats[2] = face.depthLayer;
  floats[3] = face.tintLayer * 8 + layerCountOf(face);
}

function packTile(face: Face, side: number): number {
  const { x, y, width } = face.view.viewport;
  const place = (y * Math.floor(side / width) + x) / width;
  return ((place * 64 + face.depthLayer - face.tintLayer) * 256 + face.depthLayer) * 8 + layerCountOf(face);
}

function writeSun(camera: View, { light, faces: [face], texel }: LightMaps, strength: number, side: number): void {
  const { uniforms } = camera;
  const { sunMatrix, sunTile, sunAxes, toSun } = uniforms as Arrays;
  mat4.multiply(worldToMap, CLIP_TO_MAP, face.view.viewProjection);
  mat4.translate(sunMatrix, worldToMap, uniforms.eyeOrigin as Float32Array);
  writeTile(sunTile, face, side);
  sunAxes.set(face.view.axes);
  toSun.set(sunAxes.subarray(6));
  uniforms.sunTexel = texel;
  uniforms.sunShare = face.view.width / side;
  uniforms.sunStrength = strength;
  uniforms.sunEntity = light;
  uniforms.sunIndex = indexOfLight(camera, light);
}

function writeLamp(
  camera: View,
  slot: number,
  { light, lamp, faces }: LightMaps,
  strength: number,
  side: number,
): void {
  const { lampMaps, lampOfLight, eyeOrigin } = camera.uniforms as Arrays & { eyeOrigin: Float32Array };
  const { position, turn, isCube, near, range } = lamp!;
  const { width } = faces[0].view;
  const at = slot * LAMP_VECTORS * 4;
  const index = indexOfLight(camera, light);
  lampOfLight[index >> 3] += (slot + 1) * 8 ** (index & 7);
  for (let k = 0; k < 3; k++) lampMaps[at + k] = position[k] - eyeOrigin[k];
  lampMaps[at + 3] = strength;
  lampMaps.set(turn, at + 4);
  lampMaps[at + 8] = zoomOf(lamp!, width) * (isCube ? -1 : 1);
  lampMaps[at + 9] = width / side;
  lampMaps[at + 10] = range / (range - near) - DEPTH_ROUNDING;
  lampMaps[at + 11] = (range * near) / (range - near);
  faces.forEach((face, i) => (lampMaps[at + 12 + i] = packTile(face, side)));
}

/** Gives a camera's shaders all that lookup-shader.ts and receive-shader.ts read. */
export function writeShadowUniforms(camera: View, atlas: Atlas, own: LightMaps[], ShadowMap: ShadowMapComponent): void {
  const { uniforms } = camera;
  const side = atlas.depths.width;
  if (!uniforms.sunMatrix) Object.assign(uniforms, createArrays());
  Object.assign(uniforms, { shadowDepths: atlas.depths, shadowTints: atlas.tints, shadowMapTexel: 1 / side });
  Object.assign(uniforms, { sunTexel: 0, sunShare: 1, sunStrength: 0, sunEntity: -1, sunIndex: -1 });
  const { sunMatrix, sunTile, lampOfLight } = uniforms as Arrays;
  // Without a sun, every point lies beside its map.
  sunMatrix.fill(0)[12] = 2;
  sunTile.fill(0);
  lampOfLight.fill(0);
  let slot = 0;
  for (const maps of own) {
    const strength = ShadowMap.strength[maps.light] || 0;
    if (maps.lamp) writeLamp(camera, slot++, maps, strength, side);
    else writeSun(camera, maps, strength, side);
  }
}
