import { Facing, RECORD_WORDS, type Scene, type TakeCopies } from '@pellucid/core/plugin';
import { SPANS, createCurve, integrate, readCurve, tintKeys } from '../shared/curves.ts';
import { GRID_ROW, Kind, LOOK, type Owner } from '../shared/record.ts';
import {
  type CardJob,
  writeFrames,
  writeLooks,
  writePlaces,
  writeRolls,
  writeSizes,
  writeStreaks,
} from './card-loops.ts';
import { type EmitterComponent, Playback, Space } from './component.ts';
import type { Swarm } from './swarm.ts';

/** Writes the records and spheres of a swarm. Returns false if there are no ids left for it. */
export type WriteCards = (take: TakeCopies, owner: Owner, swarm: Swarm) => boolean;

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

const cellsOf = (given: number): number => Math.min(Math.max(given | 0, 1), GRID_ROW - 1);

export function createCardWriter(scene: Scene, Emitter: EmitterComponent): WriteCards {
  const { drawables } = scene;
  const colorKeys = createCurve();
  const job = {
    toWorld: new Float64Array(12),
    sizes: createCurve(),
    opacities: createCurve(),
    spins: createCurve(),
    turns: createCurve(),
    colors: new Int32Array(SPANS),
    words: new Int32Array(0),
  } as CardJob;

  function readShape(entity: number): void {
    const { box } = scene.shapeOf(entity);
    const rows = scene.matrixOf(entity, job.toWorld);
    let squares = 0;
    for (let i = 0; i < 12; i++) squares += rows[i] ** 2 * Number(i % 4 < 3);
    if (Emitter.space[entity] !== Space.local) rows.set(IDENTITY);
    // While the emitter is nowhere, a scale of NaN keeps its particles from being drawn.
    job.scale = Math.sqrt(squares / 3);
    job.height = Math.abs(box.centreY) + box.halfY;
    job.radius = Math.hypot(Math.abs(box.centreX) + box.halfX, job.height, Math.abs(box.centreZ) + box.halfZ);
    job.reach = scene.reachOf(entity) ?? 0;
    job.stretch = Emitter.stretch[entity];
    const facing = drawables.facing[entity];
    job.kind = facing === Facing.camera || facing === Facing.upright ? Kind.billboard : Kind.turnedWithOwner;
    readCurve(job.sizes, Emitter.size, entity);
    integrate(job.turns, readCurve(job.spins, Emitter.spin, entity));
  }

  function readLook(entity: number): void {
    const { buffer } = drawables.records.floats;
    if (job.words.buffer !== buffer) job.words = new Int32Array(buffer);
    job.isColorByChance = Emitter.colorBy[entity] !== 0;
    job.colorSpans = readCurve(colorKeys, Emitter.color, entity)[SPANS];
    tintKeys(job.colors, colorKeys, job.words[entity * RECORD_WORDS + LOOK] & 0xffffff);
    readCurve(job.opacities, Emitter.opacity, entity);
  }

  function readFlipbook(entity: number): void {
    const columns = cellsOf(Emitter.flipbook.columns[entity]);
    const rows = cellsOf(Emitter.flipbook.rows[entity]);
    job.grid = columns + rows * GRID_ROW;
    job.frames = Math.min(Emitter.frameCount[entity] || columns * rows, columns * rows);
    job.playsOnce = Emitter.playback[entity] === Playback.life;
    job.frameRate = Emitter.playback[entity] === Playback.loop ? Emitter.frameRate[entity] : 0;
  }

  return (take, owner, swarm) => {
    const { entity } = owner;
    job.first = take(entity, swarm.count, drawables.facing[entity] || Facing.custom);
    if (!job.first) return false;
    job.owner = owner;
    job.swarm = swarm;
    job.floats = drawables.records.floats;
    job.spheres = drawables.spheres;
    readShape(entity);
    readLook(entity);
    readFlipbook(entity);
    writePlaces(job);
    writeSizes(job);
    writeLooks(job);
    if (job.spins[SPANS] > 0) writeRolls(job);
    if (job.stretch > 0) writeStreaks(job);
    if (job.frames > 1) writeFrames(job);
    return true;
  };
}
