import { type PluginContext, type View, readOnly } from '@pellucid/core/plugin';
import { hasComponent, query } from 'bitecs';
import { mat4 } from 'gl-matrix';
import type { FadeComponent } from '../effects/fade.ts';
import { isMurkOf, murkOf } from '../media/murk.ts';
import { type VolumeComponent, within } from './component.ts';
import { MAX_VOLUMES } from './ray-shader.ts';
import { Detail } from './variant.ts';

/** A volume as one view sees it. */
export interface Body {
  entity: number;
  /** With its fades. */
  density: number;
  /** From its unit shape to the world as measured from the eye, and back. */
  readonly toEye: Float64Array;
  readonly fromEye: Float64Array;
  /** From the eye to its box. */
  distance: number;
  /** Left, bottom, right and top, from −1 to 1 across the viewport. */
  readonly outline: Float64Array;
}

export interface Choice {
  /** The first `count` are in view. */
  readonly bodies: Body[];
  count: number;
  /**
   * How many volumes are on the view's layers, and the `Detail` that they have. Those out of sight count too, so that
   * no shader is compiled as a camera turns or a volume is shown.
   */
  total: number;
  details: number;
}

/** Opaque within a thousandth of a unit, and far from overflowing. */
const MOST_DENSITY = 1e4;

const rows = new Float64Array(12);
const [eyeToClip, toClip] = [new Float64Array(16), new Float64Array(16)];

const createBody = (): Body => ({
  entity: 0,
  density: 0,
  toEye: new Float64Array(16),
  fromEye: new Float64Array(16),
  distance: 0,
  outline: new Float64Array(4),
});

/** Returns false if its box is outside the frustum. */
function findOutline({ toEye, outline }: Body): boolean {
  const m = mat4.multiply(toClip, eyeToClip, toEye);
  let outside = 63;
  outline.fill(1, 0, 2).fill(-1, 2);
  for (let corner = 0; corner < 8; corner++) {
    const [x, y, z] = [(corner & 1) - 0.5, ((corner >> 1) & 1) - 0.5, (corner >> 2) - 0.5];
    const w = m[3] * x + m[7] * y + m[11] * z + m[15];
    for (let k = 0; k < 3; k++) {
      const value = m[k] * x + m[4 + k] * y + m[8 + k] * z + m[12 + k];
      if (value >= -w) outside &= ~(1 << k);
      if (value <= w) outside &= ~(8 << k);
      if (k === 2) continue;
      outline[k] = w > 0 ? Math.min(outline[k], Math.max(value / w, -1)) : -1;
      outline[k + 2] = w > 0 ? Math.max(outline[k + 2], Math.min(value / w, 1)) : 1;
    }
  }
  return outside === 0;
}

function distanceOf({ toEye, fromEye }: Body): number {
  let squared = 0;
  for (let k = 0; k < 12; k += 4) {
    const beyond = Math.max(Math.abs(fromEye[12 + k / 4]) - 0.5, 0);
    squared += beyond ** 2 * (toEye[k] ** 2 + toEye[k + 1] ** 2 + toEye[k + 2] ** 2);
  }
  return Math.sqrt(squared);
}

/** Returns the function that chooses a view's volumes. */
export function createChooser(context: PluginContext, component: VolumeComponent): (view: View, into: Choice) => void {
  const { engine, scene, layersOf, warn } = context;
  const { world } = engine;
  const components: typeof engine.components & { Fade?: FadeComponent } = engine.components;
  const [Volume, Transform, Layers] = [
    readOnly(component),
    readOnly(components.Transform),
    readOnly(components.Layers),
  ];
  const terms = [component, components.Transform];

  const murk = murkOf(scene);

  murk.isIn = (medium, { layers }) => {
    for (const entity of query(world, terms))
      if (layersOf(entity) & layers && isMurkOf(scene, medium, entity)) return true;
    return false;
  };

  const detailsOf = (entity: number): number =>
    (Volume.unlit[entity] ? 0 : Detail.AIR_LIT) |
    (Volume.softness[entity] > 0 ? Detail.AIR_SOFT : 0) |
    (Volume.heightFalloff[entity] > 0 ? Detail.AIR_FALLOFF : 0) |
    (Volume.noise[entity] > 0 ? Detail.AIR_NOISE : 0) |
    (Volume.texture[entity] ? Detail.AIR_TEXTURES : 0);

  function fadeOf(entity: number): number {
    const { Fade } = components;
    let opacity = 1;
    for (let at = entity; Fade && at; at = Transform.parent[at])
      if (hasComponent(world, at, Fade)) opacity *= within(readOnly(Fade).opacity[at], 0, 1);
    return opacity;
  }

  /** Returns false if it has no inside, as with a NaN, a parent cycle or a scale of 0. */
  function place({ entity, toEye, fromEye }: Body, eye: Float32Array): boolean {
    scene.matrixOf(entity, rows);
    for (let i = 0; i < 12; i++) toEye[(i & 3) * 4 + (i >> 2)] = rows[i] - ((i & 3) === 3 ? eye[i >> 2] : 0);
    toEye[15] = 1;
    if (!mat4.invert(fromEye, toEye)) return false;
    for (let i = 0; i < 16; i++) if (!(Math.abs(fromEye[i]) < 1e12)) return false;
    return true;
  }

  /** Past the limit, the farthest gives up its place. */
  function keep(choice: Choice): void {
    const { bodies } = choice;
    if (choice.count < MAX_VOLUMES) return void choice.count++;
    warn(
      'volumes',
      `More than ${MAX_VOLUMES} volumes are in view, so each camera draws the ${MAX_VOLUMES} nearest to it. Join some, or hide them.`,
    );
    let farthest = MAX_VOLUMES;
    for (let i = 0; i < MAX_VOLUMES; i++) if (bodies[i].distance > bodies[farthest].distance) farthest = i;
    const dropped = bodies[farthest];
    bodies[farthest] = bodies[MAX_VOLUMES];
    bodies[MAX_VOLUMES] = dropped;
  }

  return (view, choice) => {
    const eye = view.uniforms.eyeOrigin as Float32Array;
    mat4.translate(eyeToClip, view.viewProjection, eye);
    choice.count = choice.total = choice.details = 0;
    for (const entity of query(world, terms)) {
      if (!((hasComponent(world, entity, components.Layers) ? Layers.mask[entity] : 1) & view.layers)) continue;
      choice.total++;
      choice.details |= detailsOf(entity);
      const body = (choice.bodies[choice.count] ??= createBody());
      body.entity = entity;
      if (!layersOf(entity) || murk.showsVolume?.(view, entity) === false) continue;
      if (!place(body, eye) || !findOutline(body)) continue;
      body.density = within(Volume.density[entity], 0, MOST_DENSITY) * fadeOf(entity);
      body.distance = distanceOf(body);
      if (body.density > 1e-9) keep(choice);
    }
    if (choice.details) choice.details |= Detail.AIR_GRID;
  };
}
