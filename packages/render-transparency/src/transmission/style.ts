import { Faces, OPAQUE_QUEUE, grown, toLinear, untreated, useMaps, readOnly } from '@pellucid/core/plugin';
import type { PluginContext, Store } from '@pellucid/core/plugin';
import { hasComponent } from 'bitecs';
import type { BlendTable } from '../blending/blend-table.ts';
import { CUTOUT_QUEUE, OUTPUT_SHIFT, Output, TRANSPARENT_QUEUE } from '../flags.ts';
import { blendWholly, flagsAt } from '../flags.ts';
import { type Hull, hullOf } from '../shape/hull.ts';
import { type TransmissionComponent, transmissionFields } from './component.ts';
import { type GlassFacts, Needs, WIDEST_BLUR } from './needs.ts';
import { Row, RowFlag, TRANSMISSION } from './surface-shader.ts';

export interface GlassStyle extends GlassFacts {
  readonly store: Store<TransmissionComponent>;
  /** The entities that are drawn as measured glass. */
  readonly measured: Set<number>;
  /** What each unit of length inside absorbs of each colour, as a logarithm. */
  absorptionOf(entity: number): number[];
  iorOf(entity: number): number;
}

/** Its blur is under a pixel wide on a screen 1,080 high. */
const SMOOTH_ENOUGH = 0.05;
/** Stands for an attenuation colour of 0, which has no logarithm. */
const DARKEST = 1e-9;

const [optics, volume, rest] = [Row.optics * 4, Row.volume * 4, Row.rest * 4];

type Color = Record<'r' | 'g' | 'b', Float32Array>;

const isGrey = ({ r, g, b }: Color, entity: number): boolean => r[entity] === g[entity] && g[entity] === b[entity];

/** Puts glass in the transparent queue, gives it a row of numbers, and finds out what drawing it needs. */
export function addGlassStyler(context: PluginContext, blends: BlendTable): GlassStyle {
  const { engine, scene, warn } = context;
  const { drawables } = scene;
  const components = engine.components as typeof engine.components & { Physical?: { roughness: Float32Array } };
  const Mesh = readOnly(components.Mesh);
  const maps = useMaps(context);
  const store = maps.defineComponent({ name: 'Transmission', fields: transmissionFields(maps.field) });
  const Transmission = readOnly(store.component);
  const transmissionRows = scene.createTable(1);
  const row = new Float32Array(Object.keys(Row).length * 4);
  const feature = scene.declareFeature({ ...TRANSMISSION, vertexTables: { transmissionRows } });
  let needsByEntity: Uint8Array = new Uint8Array(0);

  const isPhysical = (entity: number): boolean =>
    components.Physical !== undefined && !Mesh.unlit[entity] && hasComponent(engine.world, entity, components.Physical);

  function blurOf(entity: number): number {
    const roughness = (isPhysical(entity) ? components.Physical! : Transmission).roughness[entity];
    const spread = Math.min(Math.abs(Transmission.ior[entity] - 1) * 2, 1);
    return roughness > SMOOTH_ENOUGH ? Math.min(roughness, 1) ** 2 * spread * WIDEST_BLUR || 0 : 0;
  }

  function findNeeds(entity: number, hull: Hull, blur: number): number {
    const isThick = Transmission.thickness[entity] > 0;
    const walls = Transmission.measured[entity] ? Needs.walls : 0;
    const bending = Needs.backdrop | walls | (Transmission.dispersion[entity] > 0 ? Needs.spectrum : 0);
    if (blur > 0) return bending | Needs.blur;
    if (walls || (isThick && Transmission.ior[entity] !== 1)) return bending;
    const mayVary = Mesh.texture[entity] || Mesh.material[entity] || hull.isTinted;
    const absorbsAlike = !isThick || isGrey(Transmission.attenuationColor, entity);
    return !mayVary && absorbsAlike && isGrey(Mesh.color, entity) ? 0 : Needs.filter;
  }

  const absorptionOf = (channel: Float32Array, entity: number): number =>
    -Math.log(Math.min(Math.max(toLinear(channel[entity]), DARKEST), 1)) /
    Math.max(Transmission.attenuationDistance[entity], DARKEST);

  function writeRow(entity: number, { isFlat, width }: Hull, needs: number): number {
    const { attenuationColor } = Transmission;
    row[optics] = Transmission.amount[entity];
    row[optics + 1] = Transmission.ior[entity];
    row[optics + 2] = Transmission.roughness[entity];
    row[optics + 3] = Transmission.dispersion[entity];
    row[volume] = absorptionOf(attenuationColor.r, entity);
    row[volume + 1] = absorptionOf(attenuationColor.g, entity);
    row[volume + 2] = absorptionOf(attenuationColor.b, entity);
    row[volume + 3] = Transmission.thickness[entity];
    row[rest] = maps.add(entity, Transmission.map, 'data');
    row[rest + 1] = maps.add(entity, Transmission.thicknessMap, 'data');
    row[rest + 2] =
      (needs & Needs.walls ? RowFlag.measured : 0) |
      (needs & Needs.blur ? RowFlag.blurs : 0) |
      (!isFlat && drawables.faces[entity] === Faces.front ? RowFlag.castsTwice : 0) |
      (hasComponent(engine.world, entity, components.Shading) ? RowFlag.hasOwnGloss : 0);
    row[rest + 3] = isFlat ? Transmission.thickness[entity] : width;
    // A system may have written a negative number.
    for (let i = 0; i < row.length; i++) row[i] = row[i] > 0 ? row[i] : 0;
    return maps.addRow(entity, row);
  }

  function moveToTransparentQueue(entity: number): void {
    const queue = drawables.queues[entity];
    if (queue === OPAQUE_QUEUE && Mesh.texture[entity]) scene.useTexture(entity, untreated);
    if (queue & TRANSPARENT_QUEUE) blendWholly(drawables.records.bytes, entity);
    else {
      drawables.states[entity] = blends.stateOf(0, true, false)!;
      if (drawables.faces[entity] === Faces.both) drawables.faces[entity] = Faces.backThenFront;
    }
    drawables.queues[entity] = (queue & ~(OPAQUE_QUEUE | CUTOUT_QUEUE)) | TRANSPARENT_QUEUE;
  }

  function isBroken(entity: number): boolean {
    const { amount, ior, roughness, thickness, dispersion, attenuationColor: tint, attenuationDistance } = Transmission;
    const sum = amount[entity] + ior[entity] + roughness[entity] + thickness[entity] + dispersion[entity];
    return (
      !Number.isFinite(sum + tint.r[entity] + tint.g[entity] + tint.b[entity]) ||
      Number.isNaN(attenuationDistance[entity])
    );
  }

  function styleGlass(entity: number): void {
    if (((drawables.records.bytes[flagsAt(entity)] >> OUTPUT_SHIFT) & 7) > Output.premultiplied) {
      return warn('glass blend', `The Transmission of entity ${entity} does nothing. Give it the blend 'alpha'.`);
    }
    const hull = hullOf(scene.shapeOf(entity));
    const blur = blurOf(entity);
    const needs = (needsByEntity[entity] = findNeeds(entity, hull, blur));
    style.sizes[entity * 2] = Math.max(Transmission.thickness[entity], 0) || 0;
    style.sizes[entity * 2 + 1] = blur;
    style.allNeeds |= needs;
    if (needs & Needs.walls) style.measured.add(entity);
    moveToTransparentQueue(entity);
    // Its back faces are where the light leaves it.
    if (needs & Needs.walls && !hull.isFlat) drawables.faces[entity] = Faces.front;
    feature.giveTo(entity);
    transmissionRows.floats[entity * 4] = writeRow(entity, hull, needs);
  }

  const style: GlassStyle = {
    store,
    measured: new Set(),
    absorptionOf: (entity) =>
      (['r', 'g', 'b'] as const).map((k) => absorptionOf(Transmission.attenuationColor[k], entity)),
    iorOf: (entity) => Transmission.ior[entity],
    needsOf: (drawable) => needsByEntity[scene.ownerOf(drawable)],
    sizes: new Float32Array(0),
    allNeeds: 0,
  };

  scene.addStyler(store, (start, end) => {
    needsByEntity = grown(needsByEntity, drawables.queues.length);
    for (let entity = start; entity < end; entity++)
      if (needsByEntity[entity] & Needs.walls) style.measured.delete(entity);
    needsByEntity.fill(0, start, end);
    if (start >= end) return;
    style.sizes = grown(style.sizes, end * 2);
    transmissionRows.touch(start, end);
    transmissionRows.floats.fill(0, start * 4, end * 4);
    for (let entity = start; entity < end; entity++) {
      if (!store.present[entity] || !drawables.queues[entity]) continue;
      if (isBroken(entity)) drawables.queues[entity] = 0;
      else styleGlass(entity);
    }
    // The backdrop, the scene's depth and the drawn layers; and the walls, the inner views and their guide.
    feature.reserveSamplers((style.allNeeds & Needs.backdrop ? 3 : 0) + (style.allNeeds & Needs.walls ? 3 : 0));
  });
  return style;
}
