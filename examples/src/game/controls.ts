import type { Intent } from './rules.ts';

export interface ControlElements {
  /** Dragging anywhere on it steers. */
  surface: HTMLElement;
  /** Shown under the steering finger. */
  stick: HTMLElement;
  shieldButton: HTMLElement;
  restartButton: HTMLElement;
}

/** By place on the keyboard, so that WASD keeps its shape on every layout. */
const KEYS: Record<string, 'left' | 'right' | 'up' | 'down' | 'shield' | undefined> = {
  ArrowLeft: 'left',
  ArrowRight: 'right',
  ArrowUp: 'up',
  ArrowDown: 'down',
  KeyA: 'left',
  KeyD: 'right',
  KeyW: 'up',
  KeyS: 'down',
  Space: 'shield',
};

/** A drag of this many CSS pixels is full speed. */
const STICK_RADIUS = 40;

const isForThePage = ({ target, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean =>
  ctrlKey || metaKey || altKey || (target instanceof Element && target.matches('input, select, textarea'));

/** Listens until `signal` aborts. Returns the function that tells what the player asks for just now. */
export function createControls(elements: ControlElements, restart: () => void, signal: AbortSignal): () => Intent {
  const { surface, stick, shieldButton, restartButton } = elements;
  const intent: Intent = { x: 0, z: 0, shield: false };
  const heldKeys = new Set<string>();
  let drag: { pointer: number; fromX: number; fromY: number; x: number; z: number } | undefined;
  let shieldPointer: number | undefined;

  function pressKey(event: KeyboardEvent): void {
    if (isForThePage(event)) return;
    if (event.code === 'KeyR' && !event.repeat) restart();
    if (!KEYS[event.code]) return;
    event.preventDefault();
    heldKeys.add(event.code);
  }

  function startDrag({ pointerId, clientX, clientY, offsetX, offsetY }: PointerEvent): void {
    if (drag) return;
    drag = { pointer: pointerId, fromX: clientX, fromY: clientY, x: 0, z: 0 };
    surface.setPointerCapture(pointerId);
    stick.style.cssText = `display: block; left: ${offsetX}px; top: ${offsetY}px`;
  }

  function moveDrag({ pointerId, clientX, clientY }: PointerEvent): void {
    if (drag?.pointer !== pointerId) return;
    const [x, y] = [clientX - drag.fromX, clientY - drag.fromY];
    const length = Math.max(Math.hypot(x, y), STICK_RADIUS);
    drag.x = x / length;
    drag.z = y / length;
    stick.style.setProperty('--knob', `${drag.x * STICK_RADIUS}px ${drag.z * STICK_RADIUS}px`);
  }

  function lift({ pointerId }: PointerEvent): void {
    if (shieldPointer === pointerId) shieldPointer = undefined;
    if (drag?.pointer !== pointerId) return;
    drag = undefined;
    stick.style.cssText = '';
  }

  function held(action: (typeof KEYS)[string]): number {
    for (const code of heldKeys) if (KEYS[code] === action) return 1;
    return 0;
  }

  addEventListener('keydown', pressKey, { signal });
  addEventListener('keyup', ({ code }) => heldKeys.delete(code), { signal });
  // A key that is let go in another window sends no event here.
  addEventListener('blur', () => heldKeys.clear(), { signal });
  addEventListener('pointerup', lift, { signal });
  addEventListener('pointercancel', lift, { signal });
  surface.addEventListener('pointerdown', startDrag, { signal });
  surface.addEventListener('pointermove', moveDrag, { signal });
  shieldButton.addEventListener('pointerdown', ({ pointerId }) => (shieldPointer = pointerId), { signal });
  shieldButton.addEventListener('contextmenu', (event) => event.preventDefault(), { signal });
  restartButton.addEventListener('click', restart, { signal });

  return () => {
    intent.x = held('right') - held('left') + (drag?.x ?? 0);
    intent.z = held('down') - held('up') + (drag?.z ?? 0);
    intent.shield = held('shield') === 1 || shieldPointer !== undefined;
    return intent;
  };
}
