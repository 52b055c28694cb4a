import type { Canvas } from '../gpu/gpu.ts';
import { fail } from '../support/errors.ts';

/** An engine's hold on a canvas's context. */
export interface Lease {
  readonly gl: WebGL2RenderingContext;
  /** If the context had been given up: resolves when it is back. */
  readonly revival?: Promise<unknown> | undefined;
  end(): void;
}

interface Context {
  gl: WebGL2RenderingContext;
  users: number;
  /** Set while it is given up. */
  revive?: (() => Promise<unknown>) | undefined;
  revival?: Promise<unknown> | undefined;
}

/**
 * A browser allows 16 contexts at most, and past that it takes one away, perhaps from a running game. So those of
 * disposed engines are given up, the oldest first, once the engines of a page have more than this many between them.
 * They are not given up at once, because that blanks the canvas, and a context takes a while to come back.
 */
const MAX_KEPT = 4;

const contexts = new WeakMap<Canvas, Context>();
const hosts = new WeakSet<WebGL2RenderingContext>();
/** Those that have not been given up, the oldest first. */
let kept: WeakRef<Context>[] = [];

const next = (canvas: Canvas, type: string): Promise<unknown> =>
  new Promise((resolve) => {
    function listener(event: Event): void {
      // Without this, a lost context cannot be restored; nor can it until the event has run its course.
      event.preventDefault();
      setTimeout(resolve);
    }
    canvas.addEventListener(type, listener, { once: true });
  });

function giveUp(context: Context): void {
  const { gl } = context;
  const extension = gl.getExtension('WEBGL_lose_context');
  // An engine leaves no program in use, so one shows that another renderer has taken over the canvas.
  if (!extension || hosts.has(gl) || gl.getParameter(gl.CURRENT_PROGRAM)) return;
  const lost = next(gl.canvas, 'webglcontextlost');
  extension.loseContext();
  context.revive = async () => {
    await lost;
    extension.restoreContext();
    return next(gl.canvas, 'webglcontextrestored');
  };
}

/** Makes room for `newcomer`, if there is one, and puts it last. */
function trim(newcomer?: Context): void {
  const all = [...kept.map((ref) => ref.deref()).filter((other) => other !== newcomer), newcomer].filter(
    (one) => !!one,
  );
  const surplus = all.filter(({ users }) => !users).slice(0, Math.max(all.length - MAX_KEPT, 0));
  surplus.forEach(giveUp);
  kept = all.filter((context) => !surplus.includes(context)).map((context) => new WeakRef(context));
  if (surplus.length === 0) return;
  // WebKit counts lost contexts too, and takes the one that was used longest ago. Reading no pixels counts as a use.
  for (const { gl, users } of all) if (users) gl.readPixels(0, 0, 0, 0, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
}

function open(canvas: Canvas): WebGL2RenderingContext {
  // Frames are drawn in images of our own and copied over, so the canvas needs neither depth nor samples.
  const options = { alpha: true, premultipliedAlpha: true, antialias: false, depth: false };
  return (
    (canvas.getContext('webgl2', options) as WebGL2RenderingContext | null) ??
    fail('This canvas gives no WebGL2. Use a browser with WebGL2 switched on, and a canvas with no other context.')
  );
}

export function leaseContext(canvas: Canvas): Lease {
  const known = contexts.get(canvas);
  const context = known ?? { gl: open(canvas), users: 0 };
  contexts.set(canvas, context);
  context.users++;
  // A page that makes all its engines anew needs no more contexts, and must find the others as they were.
  if (!kept.some((ref) => ref.deref() === context)) trim(context);
  context.revival = context.revive?.().then(() => trim(context)) ?? context.revival;
  context.revive = undefined;
  return {
    gl: context.gl,
    revival: context.gl.isContextLost() ? context.revival : undefined,
    end() {
      context.users--;
      setTimeout(() => trim());
    },
  };
}

/** A host's context is never given up, even if an engine opened it. */
export function borrowContext(gl: WebGL2RenderingContext): Lease {
  hosts.add(gl);
  return { gl, end() {} };
}
