import { type DataTextures, HDR_MAX, type Uniforms, type View } from '@pellucid/core/plugin';
import { mat4 } from 'gl-matrix';
import type { Body, Choice } from './choose.ts';
import { MOST_FORWARD, SPHERE, type VolumeComponent, within } from './component.ts';
import type { Drifts } from './drift.ts';
import { fitGrid } from './grid-layout.ts';
import { NOISE_PERIOD } from './noise.ts';
import { MAX_VOLUMES } from './ray-shader.ts';

const perVolume = (vectors = 1): Float32Array => new Float32Array(MAX_VOLUMES * vectors * 4);

/** The shaders that read them say what they hold. */
export const createAirUniforms = () => ({
  airRows: perVolume(3),
  airForms: perVolume(),
  airGlows: perVolume(),
  airAlbedos: perVolume(),
  airProfiles: perVolume(),
  airWinds: perVolume(),
  airSlicings: perVolume(),
  airNear: new Float32Array(4),
  airFar: new Float32Array(4),
  airRays: new Float32Array(9),
  airCells: new Float32Array(2),
  airFog: new Float32Array(4),
});

type AirUniforms = ReturnType<typeof createAirUniforms> & Uniforms;

export interface Sources {
  Volume: VolumeComponent;
  textures: DataTextures;
  drifts: Drifts;
  /** From sRGB to the picture's terms. */
  toPicture(srgb: number): number;
}

const CHANNELS = ['r', 'g', 'b'] as const;
const TEXTURE_NAMES = /* @__PURE__ */ Array.from({ length: MAX_VOLUMES }, (_, i) => `airTexture${i}`);
/** A pixel reads columns up to 1.5 cells away along each axis. */
const WIDENING_CELLS = 2.2;

const matrix = new Float64Array(16);

/** `airRays` takes a place on the screen to a point on its ray. The clip planes may be slanted, as a mirror's is. */
function writeLens({ viewProjection, position, uniforms }: View): void {
  const { airNear, airFar, airRays, eyeOrigin } = uniforms as AirUniforms;
  mat4.translate(matrix, viewProjection, eyeOrigin as Float32Array);
  // Where the far plane is at infinity, its normal vanishes.
  const scale = 1 / Math.max(Math.hypot(matrix[3] - matrix[2], matrix[7] - matrix[6], matrix[11] - matrix[10]), 1e-7);
  for (let k = 0; k < 4; k++) {
    airNear[k] = matrix[k * 4 + 3] + matrix[k * 4 + 2];
    airFar[k] = (matrix[k * 4 + 3] - matrix[k * 4 + 2]) * scale;
  }
  mat4.invert(matrix, mat4.translate(matrix, viewProjection, position));
  for (let k = 0; k < 3; k++) {
    airRays[k] = matrix[k];
    airRays[3 + k] = matrix[4 + k];
    airRays[6 + k] = matrix[12 + k];
  }
}

function writeFog(uniforms: AirUniforms, { toPicture }: Sources): void {
  const [density, color] = [uniforms.fogDensity as number, uniforms.fogColor as number[]];
  for (let k = 0; k < 3; k++) uniforms.airFog[k] = density ? toPicture(color[k]) : 0;
  uniforms.airFog[3] = within(density, 0, 1e4);
  uniforms.airFogStart = density ? uniforms.fogStart : -1e9;
}

function writeShape(view: View, i: number, { entity, density, toEye, fromEye }: Body, { Volume }: Sources): void {
  const { airRows, airForms, airGlows, airProfiles, airCells } = view.uniforms as AirUniforms;
  const isSphere = Volume.shape[entity] === SPHERE;
  const softness = within(Volume.softness[entity], 0, 1);
  const cell = 2 / Math.min(Math.abs(view.projection[0]) * airCells[0], Math.abs(view.projection[5]) * airCells[1]);
  const away = view.isOrthographic ? 1 : Math.hypot(toEye[12], toEye[13], toEye[14]);
  const height = isSphere
    ? Math.hypot(toEye[1], toEye[5], toEye[9])
    : Math.abs(toEye[1]) + Math.abs(toEye[5]) + Math.abs(toEye[9]);
  for (let k = 0; k < 12; k++) airRows[i * 12 + k] = fromEye[(k & 3) * 4 + (k >> 2)];
  airForms[i * 4] = density;
  airForms[i * 4 + 1] = Number(isSphere);
  airForms[i * 4 + 2] = softness && 1 / Math.max(softness, 1e-6);
  airForms[i * 4 + 3] = 2 * WIDENING_CELLS * cell * away;
  airGlows[i * 4 + 3] = toEye[13] - height / 2;
  airProfiles[i * 4] = within(Volume.heightFalloff[entity], 0, 1e6);
  airProfiles[i * 4 + 1] = within(Volume.noise[entity], 0, 1);
}

function writeColors(uniforms: AirUniforms, i: number, entity: number, { Volume, toPicture }: Sources): void {
  const { airGlows, airAlbedos } = uniforms;
  const { color, glow, unlit, forwardScattering } = Volume;
  for (let k = 0; k < 3; k++) {
    const scattered = toPicture(within(color[CHANNELS[k]][entity], 0, HDR_MAX));
    const ambient = toPicture((uniforms.ambient as Float32Array)[k]) * within(Volume.ambient[entity], 0, 1);
    const own = toPicture(within(glow[CHANNELS[k]][entity], 0, HDR_MAX));
    airGlows[i * 4 + k] = Math.min(own + scattered * (unlit[entity] ? 1 : ambient), HDR_MAX);
    airAlbedos[i * 4 + k] = unlit[entity] ? 0 : scattered;
  }
  airAlbedos[i * 4 + 3] = within(forwardScattering[entity] || 0, -MOST_FORWARD, MOST_FORWARD);
}

/** Noise is fixed to a volume's middle. It is wrapped here, in doubles, so that it stays fine however far it drifts. */
function writePatterns(uniforms: AirUniforms, i: number, { entity, toEye }: Body, sources: Sources): void {
  const { Volume, textures, drifts } = sources;
  const { airWinds, airSlicings } = uniforms;
  const frequency = 1 / within(Volume.noiseScale[entity] || 1, 1e-6, 1e12);
  for (let k = 0; k < 3; k++)
    airWinds[i * 4 + k] = (-(toEye[12 + k] + drifts.travelOf(entity, k)) * frequency) % NOISE_PERIOD;
  airWinds[i * 4 + 3] = frequency;

  const texture = textures.find(Volume.texture[entity]);
  uniforms[TEXTURE_NAMES[i]] = texture?.page;
  airSlicings[i * 4] = texture ? Math.round(within(Volume.slices.across[entity], 1, 4096)) : 0;
  airSlicings[i * 4 + 1] = Math.round(within(Volume.slices.down[entity], 1, 4096));
  airSlicings[i * 4 + 2] = texture?.layer ?? 0;
  airSlicings[i * 4 + 3] = texture?.premultiplied ? 1 : 0;
}

/** For a sampler that no volume needs. */
export const blankTextures = (blank: Uniforms[string]): Uniforms =>
  Object.fromEntries(TEXTURE_NAMES.map((name) => [name, blank]));

/** The view must have the arrays of `createAirUniforms`. */
export function writeAirUniforms(view: View, { bodies, count }: Choice, sources: Sources): void {
  const uniforms = view.uniforms as AirUniforms;
  uniforms.airCount = count;
  uniforms.airGrid = undefined;
  fitGrid(uniforms.airCells, view.viewport.width, view.viewport.height);
  writeLens(view);
  writeFog(uniforms, sources);
  for (let i = count; i < MAX_VOLUMES; i++) uniforms[TEXTURE_NAMES[i]] = undefined;
  for (let i = 0; i < count; i++) {
    writeShape(view, i, bodies[i], sources);
    writeColors(uniforms, i, bodies[i].entity, sources);
    writePatterns(uniforms, i, bodies[i], sources);
  }
}
