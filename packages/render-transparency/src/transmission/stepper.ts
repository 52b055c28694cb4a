import { Faces, type Queue, type Scene, type View, append, createView } from '@pellucid/core/plugin';
import { outlineSpheres, overlap, widenOutline } from '../shape/outline.ts';
import { FAR, IS_CONVEX, IS_FLAT, IS_TWO_SIDED, TRAITS, spheresOverlapOnScreen } from '../shape/volume.ts';
import { createVolumes } from '../shape/volumes.ts';
import { type GlassFacts, Needs } from './needs.ts';
import { Reach, addReach, findReach } from './reach.ts';
import { Mark, createStepGrid } from './step-grid.ts';
import { KINDS, Part, type Step, StepKind, type Steps, stepAt } from './step.ts';

/** With `isOneLayer`, no two of the queue's fragments lie behind one another, as in a slab of a peeling. */
export type Stepper = (steps: Steps, queue: Queue, view: View, isOneLayer: boolean) => void;

/** Past so many copies of the picture, meshes wait only for what they overlap, and not for what lies beside them. */
const MANY_COPIES = 16;

/** The first step of a kind from `earliest` on. */
const nextOfKind = (earliest: number, kind: number): number => earliest + ((kind - (earliest % KINDS) + KINDS) % KINDS);

/**
 * Deals a queue that is in order into as few steps as keep that order wherever it shows. Each mesh goes in the first
 * step of its kind after all that it overlaps. Glass that bends also waits for what its rays can reach, and what is
 * nearer waits for it.
 *
 *     far     ·  ·  ○  ·  ○  ·  ○  ·     near            · blended   ○ glass
 *     steps   · · ·  │  ○ ○  │  ·  │  ○  │  ·            if only the last glass has another behind it
 */
export function createStepper(scene: Scene, facts: GlassFacts): Stepper {
  const volumes = createVolumes(scene);
  const reach = new Float32Array(8);
  const grid = createStepGrid(
    (first, second) =>
      overlap(volumes.outlines, first, volumes.outlines, second) &&
      spheresOverlapOnScreen(volumes.numbers, volumes.of(first), volumes.of(second), view),
  );
  let view = createView();
  let steps: Steps;
  let mindsReach = true;

  const isGlass = (entity: number): boolean => facts.needsOf(entity) > 0;
  const kindOf = (entity: number): number =>
    facts.needsOf(entity) & Needs.backdrop ? StepKind.bending : StepKind.filtering;

  function enterGlass(step: Step, entity: number, part: number): void {
    const at = volumes.of(entity);
    const isRough = (facts.needsOf(entity) & Needs.blur) !== 0;
    append((isRough ? step.rough : step.smooth)[part].queue, entity);
    widenOutline(step.outline, 0, volumes.outlines, entity);
    if (step.kind !== StepKind.bending) return;
    // A blur mixes in all that lies between its members.
    if (isRough) widenOutline(step.roughReach, 0, reach, Reach.possible);
    addReach(step, isRough ? step.roughReach : reach);
    step.overlapsItself ||= !(volumes.numbers[at + TRAITS] & IS_CONVEX);
    if (facts.needsOf(entity) & Needs.walls) append(step.walls.queue, entity);
    if (!isRough) return;
    step.blur = Math.max(step.blur, facts.sizes[scene.ownerOf(entity) * 2 + 1] * view.viewport.height);
    step.farthest = Math.max(step.farthest, volumes.numbers[at + FAR]);
  }

  function placeGlass(entity: number, part: number): void {
    const kind = kindOf(entity);
    const looksAround = kind === StepKind.bending && mindsReach;
    grid.cover(volumes.outlines, entity);
    let earliest = Math.max(grid.lastOf(Mark.blended), grid.lastOf(Mark.read), grid.lastGlassOver(entity) + 1);
    if (looksAround) {
      grid.cover(reach, Reach.likely);
      earliest = Math.max(earliest, grid.lastOf(Mark.blended));
    }
    const number = nextOfKind(earliest, kind);
    if (looksAround && looksPastItself(entity)) grid.set(Mark.read, number);
    grid.cover(volumes.outlines, entity);
    grid.addGlass(entity, number);
    enterGlass(stepAt(steps, number), entity, part);
  }

  function looksPastItself(entity: number): boolean {
    for (let k = 0; k < 4; k++) if (reach[Reach.likely * 4 + k] !== volumes.outlines[entity * 4 + k]) return true;
    return false;
  }

  function placeBlended(entity: number): void {
    grid.cover(volumes.outlines, entity);
    const earliest = Math.max(grid.lastOf(Mark.blended), grid.lastOf(Mark.glass), grid.lastOf(Mark.read));
    const number = nextOfKind(earliest, StepKind.plain);
    const step = stepAt(steps, number);
    if (number > 0) grid.set(Mark.blended, number);
    append(step.parts[Part.whole].queue, entity);
    widenOutline(step.outline, 0, volumes.outlines, entity);
  }

  function place(entity: number): void {
    if (!isGlass(entity)) return placeBlended(entity);
    const at = volumes.of(entity);
    const hasTwoLayers = (volumes.numbers[at + TRAITS] & (IS_TWO_SIDED | IS_FLAT)) === IS_TWO_SIDED;
    if (kindOf(entity) === StepKind.bending) findReach(reach, scene, facts, volumes, entity, view);
    if (!hasTwoLayers || scene.drawables.faces[entity] === Faces.both) return placeGlass(entity, Part.whole);
    placeGlass(entity, Part.back);
    placeGlass(entity, Part.front);
  }

  function appendAll(step: Step, { entities }: Queue, start: number, end: number): void {
    for (let i = start; i < end; i++) append(step.parts[Part.whole].queue, entities[i]);
  }

  /** What comes before the first glass or after the last needs no tests. Returns false if it gave up. */
  function deal(queue: Queue): boolean {
    const { entities, count } = queue;
    let first = 0;
    let end = count;
    while (first < count && !isGlass(entities[first])) first++;
    while (end > first && !isGlass(entities[end - 1])) end--;
    steps.count = 0;
    volumes.begin(view);
    grid.reset(view);
    outlineSpheres(volumes.outlines, scene.drawables.spheres, entities, first, end, view);
    appendAll(stepAt(steps, 0), queue, 0, first);
    for (let i = first; i < end; i++) {
      place(entities[i]);
      if (mindsReach && steps.count > MANY_COPIES * KINDS) return false;
    }
    appendAll(stepAt(steps, nextOfKind(steps.count, StepKind.plain)), queue, end, count);
    return true;
  }

  /** The glass comes first, so that a label lies on its bottle. */
  function dealOneLayer({ entities, count }: Queue): void {
    steps.count = 0;
    volumes.begin(view);
    for (let i = 0; i < count; i++) {
      const entity = entities[i];
      if (!isGlass(entity)) append(stepAt(steps, KINDS * 2).parts[Part.whole].queue, entity);
      else if (kindOf(entity) === StepKind.filtering) enterGlass(stepAt(steps, KINDS + 1), entity, Part.whole);
      else {
        findReach(reach, scene, facts, volumes, entity, view);
        enterGlass(stepAt(steps, StepKind.bending), entity, Part.whole);
      }
    }
  }

  return (givenSteps, queue, givenView, isOneLayer) => {
    steps = givenSteps;
    view = givenView;
    if (isOneLayer) return dealOneLayer(queue);
    mindsReach = true;
    if (deal(queue)) return;
    mindsReach = false;
    deal(queue);
  };
}
