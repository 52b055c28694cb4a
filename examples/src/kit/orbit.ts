import type { Engine, EntityOptions, CoreComponents } from '@pellucid/core';

/** Where a camera stands. Angles are in radians. Change any of it at any time. */
export interface Orbit {
  target: number[];
  distance: number;
  /** About the vertical axis; at 0 the camera looks along -z. */
  yaw: number;
  /** Above the horizon. */
  pitch: number;
  minPitch: number;
  /** How far it swings to and fro by itself, until the user takes hold. */
  sway: number;
  /** The subject's width over the picture's height. In a narrower picture, the camera steps back. */
  span: number;
  /** What the wheel and pinches have made of `distance`, as a factor, and how far they can take that either way. */
  zoom: number;
  maxZoom: number;
}

type Host = Pick<Engine, 'spawn' | 'set' | 'addSystem' | 'canvas'>;
type Lens = EntityOptions<CoreComponents>['Camera'];

const DEFAULTS = { distance: 8, yaw: 0, pitch: 0.25, minPitch: 0.02, sway: 0.2, span: 1.1, zoom: 1, maxZoom: 4 };
const MAX_PITCH = 1.5;

const clamp = (value: number, min: number, max: number): number => Math.min(Math.max(value, min), max);

/** Reports drags in heights of the element, and the wheel and pinches as a factor of distance. */
function onGestures(element: HTMLElement, drag: (x: number, y: number) => void, zoom: (factor: number) => void): void {
  const pointers = new Map<number, PointerEvent>();
  const gap = (a: PointerEvent, b: PointerEvent): number => Math.hypot(a.x - b.x, a.y - b.y) || 1;

  element.addEventListener('pointerdown', (event) => {
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
  });
  element.addEventListener('lostpointercapture', (event) => pointers.delete(event.pointerId));
  element.addEventListener('pointermove', (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    pointers.set(event.pointerId, event);
    const other = [...pointers.values()].find((pointer) => pointer !== event);
    if (other) zoom(gap(last, other) / gap(event, other));
    else drag((event.x - last.x) / element.clientHeight, (event.y - last.y) / element.clientHeight);
  });
  element.addEventListener('wheel', (event) => {
    event.preventDefault();
    zoom(Math.exp(event.deltaY * (event.deltaMode ? 0.03 : 0.001)));
  });
}

/** Spawns a camera that circles a target: drag to turn it, and scroll or pinch to come closer. */
export function orbitCamera(
  engine: Host,
  element: HTMLElement,
  { lens, ...start }: Partial<Orbit> & { lens?: Lens } = {},
): Orbit & { camera: number } {
  const camera = engine.spawn({ Camera: { fov: 40, near: 0.1, far: 1000, ...lens } });
  const orbit = { target: [0, 0, 0], ...DEFAULTS, ...start, camera };
  let time = 0;

  onGestures(
    element,
    (x, y) => {
      orbit.yaw += orbit.sway * Math.sin(time / 5) - x * 4;
      orbit.pitch = clamp(orbit.pitch + y * 3, orbit.minPitch, MAX_PITCH);
      orbit.sway = 0;
    },
    (factor) => (orbit.zoom = clamp(orbit.zoom * factor, 1 / orbit.maxZoom, orbit.maxZoom)),
  );

  engine.addSystem('update', function moveCamera(_, dt) {
    time += dt;
    const { target, pitch } = orbit;
    const yaw = orbit.yaw + orbit.sway * Math.sin(time / 5);
    // The canvas's pixels follow its size on the page only later in the frame.
    const { clientWidth, clientHeight } = engine.canvas instanceof HTMLElement ? engine.canvas : element;
    const aspect = clientWidth / clientHeight || orbit.span;
    const distance = orbit.distance * orbit.zoom * Math.max(1, orbit.span / aspect);
    const direction = [Math.sin(yaw) * Math.cos(pitch), Math.sin(pitch), Math.cos(yaw) * Math.cos(pitch)];
    const position = direction.map((part, axis) => target[axis] + part * distance);
    engine.set(camera, { Transform: { position, lookAt: target } });
  });
  return orbit;
}
