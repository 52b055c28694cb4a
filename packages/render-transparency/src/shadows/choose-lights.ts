import type { PluginContext, View } from '@pellucid/core/plugin';
import { AMBIENT, DIRECTIONAL } from './light-maps.ts';
import { MAX_LAMPS } from './lookup-shader.ts';

const rows = new Float64Array(12);

/** The entity of one of the camera's `lights`. */
const entityAt = ({ uniforms }: View, index: number): number => (uniforms.lights as Float32Array)[index * 8 + 7];

/** −1 for a light that does not shine there. */
export function indexOfLight(camera: View, light: number): number {
  for (let i = 0; i < (camera.uniforms.entityLightCount as number); i++) if (entityAt(camera, i) === light) return i;
  return -1;
}

/** The first directional one of `lights` that a camera sees, or 0. */
export function chooseSun(
  { engine, scene, layersOf, warn }: PluginContext,
  lights: readonly number[],
  camera: View,
): number {
  const { type } = engine.components.Light;
  let chosen = 0;
  for (const light of lights) {
    if (type[light] === AMBIENT)
      warn('ambient shadow', `Entity ${light} is an ambient light, which casts no shadow. Remove its ShadowMap.`);
    if (type[light] !== DIRECTIONAL || !(layersOf(light) & camera.layers)) continue;
    if (chosen) warn('shadow lights', 'Only the first directional light with a ShadowMap casts shadows.');
    if (!chosen || scene.spawnRankOf(light) < scene.spawnRankOf(chosen)) chosen = light;
  }
  return chosen;
}

/** Whether a sphere about the origin of `rows` reaches into the frustum. */
function isInView({ viewProjection: m }: View, radius: number): boolean {
  for (let plane = 0; plane < 6; plane++) {
    const [row, sign] = [plane >> 1, plane & 1 ? -1 : 1];
    let [height, squared] = [m[15] + sign * m[12 + row], 0];
    for (let k = 0; k < 3; k++) {
      const part = m[k * 4 + 3] + sign * m[k * 4 + row];
      height += part * rows[k * 4 + 3];
      squared += part * part;
    }
    if (height < -radius * Math.sqrt(squared)) return false;
  }
  return true;
}

/** Those of `lamps` whose light a camera may see; of too many, the nearest. */
export function chooseLamps({ engine, scene, warn }: PluginContext, lamps: readonly number[], camera: View): number[] {
  const { range } = engine.components.Light;
  const seen = lamps.filter((lamp) => {
    scene.matrixOf(lamp, rows);
    return isInView(camera, range[lamp]) && indexOfLight(camera, lamp) >= 0;
  });
  if (seen.length <= MAX_LAMPS) return seen;
  warn(
    'shadow lamps',
    `More than ${MAX_LAMPS} spot and point lights with a ShadowMap shine into a camera's view, so only the nearest ` +
      'cast shadows. Remove the ShadowMap from some, or shorten their range.',
  );
  function distanceOf(lamp: number): number {
    const [x, y, z] = camera.position;
    scene.matrixOf(lamp, rows);
    return Math.hypot(rows[3] - x, rows[7] - y, rows[11] - z);
  }
  return seen
    .sort((a, b) => distanceOf(a) - distanceOf(b) || scene.spawnRankOf(a) - scene.spawnRankOf(b))
    .slice(0, MAX_LAMPS);
}
