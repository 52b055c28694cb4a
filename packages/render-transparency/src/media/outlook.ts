import { type FeatureSwitch, type PluginContext, type Queue, type View } from '@pellucid/core/plugin';
import { append, createQueue, createView, resetQueue } from '@pellucid/core/plugin';
import { TRANSPARENT_QUEUE } from '../flags.ts';
import { Needs } from '../transmission/needs.ts';
import type { GlassStyle } from '../transmission/style.ts';
import { BODY_VECTORS, MAX_SOLIDS, MAX_WINDOWS, WINDOW_VECTORS, WindowKind } from '../transmission/window-shader.ts';
import { shareOut } from './atlas.ts';
import { NO_BODIES } from './body-shader.ts';
import { type Body, Overlap, overlapOf, placeBody, writeBody } from './body.ts';
import { listLargest } from './largest.ts';
import { type Medium, type Window, aimThrough, meetMedium, windowsOf, writeWindow } from './windows.ts';

export interface OutlookRules {
  /** How far a measured mesh has faded in; 0 if it has holes, through which what is inside would have to show. */
  coverOf(entity: number): number;
  hasMurk(body: Body, view: View): boolean;
}

/** What one camera makes of the media: its inner views, and what its own view leaves out. */
export interface Outlook {
  views: View[];
  windowCount: number;
  isBlurred: boolean;
  /** The medium that the camera is in, if any. */
  readonly walls: Queue;
  isUnderSheet: boolean;
  update(mayLookInside: boolean): View[];
  /** Whether a view has a volume. The murk of a solid is in its inner views, and no other volume is. */
  showsVolume(view: View, isMurkOf: (body: Body) => boolean): boolean;
  /** For a warm-up: a view with the feature, and the camera's own without. */
  standIn(): View[];
}

/** An inner view, which may serve another window in each frame. */
interface Slot {
  view: View;
  window?: Window;
}

/** Several views overlap on the screen, so their picture is this many times as wide as the camera's. */
const WIDTH_FOR_SEVERAL = 1.5;

const solidsFirst = (a: Body, b: Body): number => Number(a.kind === 'sheet') - Number(b.kind === 'sheet');

export function createOutlook(
  context: PluginContext,
  glass: GlassStyle,
  rules: OutlookRules,
  feature: FeatureSwitch,
  camera: View,
): Outlook {
  const { scene, renderer } = context;
  const slots: Slot[] = [];
  const windows = new Float32Array(MAX_WINDOWS * WINDOW_VECTORS * 4);
  const candidates = createQueue();
  /** The bodies whose contents the camera's own view leaves out. */
  let hollowed: Body[] = [];
  let used = 0;

  function showsOutside(drawable: number): boolean {
    for (let i = 0; i < hollowed.length; i++) {
      if (drawable !== hollowed[i].entity && overlapOf(scene, hollowed[i], drawable) === Overlap.wholly) return false;
    }
    return outlook.walls.count === 0 || drawable !== outlook.walls.entities[0];
  }

  function createSlot(): Slot {
    const slot: Slot = { view: createView() };
    slot.view.shows = (drawable) => {
      const { medium, kind } = slot.window!;
      if (drawable === medium.body.entity) return false;
      return overlapOf(scene, medium.body, drawable) !== (kind === WindowKind.outward ? Overlap.wholly : Overlap.none);
    };
    return slot;
  }

  /** Gives a view the feature if it has a medium to look through, or bodies to cut out. */
  function setBodies(view: View, through: Medium | undefined, others: Body[], cutOutCount: number, bodyPart = 0): void {
    const { uniforms } = view;
    const bodies = (uniforms.bodies ??= new Float32Array(BODY_VECTORS * 4)) as Float32Array;
    const origin = uniforms.eyeOrigin as Float32Array;
    if (through) writeBody(bodies, 0, through.body, origin, bodyPart > 0 && through.body.kind === 'sheet');
    others.forEach((body, i) => writeBody(bodies, (i + 1) * 16, body, origin));
    const lastEntry = view === camera && !through?.holdsCamera ? view.near : 1e30;
    Object.assign(uniforms, {
      bodyAbsorption: through && bodyPart >= 0 ? through.absorption : NO_BODIES.bodyAbsorption,
      cutOutCount,
      bodyPart,
      lastEntry,
    });
    feature.setIn(view, through !== undefined || cutOutCount > 0);
  }

  /** Takes the next slots. Returns false, and leaves them, if they are too few or would show nothing. */
  function open(own: Window[]): boolean {
    if (used + own.length > MAX_WINDOWS) return false;
    let isNeeded = false;
    own.forEach((window, i) => {
      const slot = Object.assign((slots[used + i] ??= createSlot()), { window });
      aimThrough(Object.assign(slot.view, { layers: camera.layers }), window);
      renderer.cull(slot.view);
      isNeeded ||=
        window.medium.holdsCamera || slot.view.visible.count > 0 || rules.hasMurk(window.medium.body, camera);
    });
    if (isNeeded) used += own.length;
    return isNeeded;
  }

  function findMedia(): Medium[] {
    const media = Array.from(listLargest(candidates, context, glass.measured, camera)).flatMap((entity) => {
      const cover = rules.coverOf(entity);
      const body = cover > 0 && placeBody(scene, entity);
      return body ? [meetMedium(camera, body, glass.absorptionOf(entity), glass.iorOf(entity), cover)] : [];
    });
    // Of media inside one another, the smallest is the one around the camera.
    const around = media.findLast(({ holdsCamera }) => holdsCamera);
    return [...(around ? [around] : []), ...media.filter(({ holdsCamera }) => !holdsCamera)];
  }

  /** `listed` are the camera's bodies. */
  function layOutViews(listed: Body[]): void {
    const own = slots.slice(0, used);
    const { width } = camera.viewport;
    // The guide is twice as high.
    const height = Math.min(camera.viewport.height, renderer.maxImageSize() >> 1);
    const whole = {
      x: 0,
      y: 0,
      width: Math.min(Math.ceil(width * (used > 1 ? WIDTH_FOR_SEVERAL : 1)), renderer.maxImageSize()),
      height,
    };
    const tiles = own.map(({ view, window }) => ({ ...window!.lens, rect: view.viewport }));
    shareOut(
      tiles.sort((a, b) => b.width * b.height - a.width * a.height),
      whole,
    );
    own.forEach(({ view, window }, i) => {
      const isOutward = window!.kind === WindowKind.outward;
      Object.assign(view, { width: whole.width, height, showsBackground: isOutward });
      // Tinted glass in there would otherwise take what is behind it for a white page.
      view.uniforms.pageShare = isOutward ? undefined : 0;
      setBodies(view, window!.medium, [window!.medium.body], Number(isOutward), isOutward ? -1 : 1);
      const box = window!.medium.body.kind === 'box' ? listed.indexOf(window!.medium.body) : -1;
      writeWindow(windows, i, scene, camera, view, box < 0 ? window! : { ...window!, kind: WindowKind.onBox + box });
    });
  }

  function update(mayLookInside: boolean): View[] {
    const media = findMedia();
    const through = media.find(({ isNear }) => isNear);
    const crossed: Body[] = [];
    hollowed = [];
    used = 0;
    resetQueue(outlook.walls, 0);
    outlook.isBlurred = false;
    for (const medium of mayLookInside ? media : []) {
      const { body, holdsCamera } = medium;
      const [first, hollows] = [used, body.kind !== 'sheet' && !holdsCamera];
      if ((hollows && hollowed.length === MAX_SOLIDS) || !showsOutside(body.entity) || !open(windowsOf(camera, medium)))
        continue;
      outlook.isBlurred ||= (glass.needsOf(body.entity) & Needs.blur) !== 0;
      if (holdsCamera) append(outlook.walls, body.entity);
      if (hollows) hollowed.push(body);
      const mayCut = hollows || (body.isRectangle && !holdsCamera && rules.coverOf(body.entity) > 0.5);
      if (mayCut && slots.slice(first, used).some(({ view }) => hasCrosser(view.visible, body))) crossed.push(body);
    }
    windows.fill(0);
    const listed = [...new Set([...crossed.sort(solidsFirst), ...hollowed])].slice(0, MAX_SOLIDS);
    if (used > 0) layOutViews(listed);
    setBodies(camera, through, listed, Math.min(crossed.length, MAX_SOLIDS));
    camera.shows = hollowed.length + outlook.walls.count > 0 ? showsOutside : undefined;
    Object.assign(camera.uniforms, {
      windows,
      windowCount: 0,
      innerPicture: undefined,
      innerGuide: undefined,
    });
    outlook.isUnderSheet = through?.body.kind === 'sheet';
    outlook.windowCount = used;
    return (outlook.views = slots.slice(0, used).map(({ view }) => view));
  }

  function hasCrosser({ entities, count }: Queue, body: Body): boolean {
    for (let i = 0; i < count; i++) {
      if (body.kind === 'sheet' && !(scene.drawables.queues[entities[i]] & TRANSPARENT_QUEUE)) continue;
      if (overlapOf(scene, body, entities[i]) === Overlap.partly) return true;
    }
    return false;
  }

  function showsVolume(view: View, isMurkOf: (body: Body) => boolean): boolean {
    if (view === camera) return !hollowed.some(isMurkOf);
    const window = slots.find((slot) => slot.view === view)?.window;
    return window?.kind !== WindowKind.onSolid || isMurkOf(window.medium.body);
  }

  function standIn(): View[] {
    const view = Object.assign(createView(), { width: camera.width, height: camera.height, showsBackground: false });
    camera.shows = undefined;
    feature.setIn(camera, false);
    feature.setIn(view, true);
    return [...glass.measured].some((entity) => placeBody(scene, entity)) ? [view] : [];
  }

  const outlook: Outlook = {
    views: [],
    windowCount: 0,
    isBlurred: false,
    walls: createQueue(),
    isUnderSheet: false,
    update,
    showsVolume,
    standIn,
  };
  return outlook;
}
