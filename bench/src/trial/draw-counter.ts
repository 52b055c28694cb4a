type Method = (...args: unknown[]) => unknown;

/**
 * Counts draw calls at WebGL or WebGPU itself, so that no engine's own statistics are taken on trust. A multi-draw is one.
 * While `muted`, they are dropped.
 */
export function countDraws(): { calls: number; muted: boolean } {
  const counter = { calls: 0, muted: false };

  function watch(target: object, pattern: RegExp): void {
    const methods = target as Record<string, Method>;
    for (const name of Object.keys(methods).filter((key) => pattern.test(key))) {
      const draw = methods[name];
      methods[name] = function (...args) {
        counter.calls++;
        if (!counter.muted) draw.apply(this, args);
      };
    }
  }

  watch(WebGL2RenderingContext.prototype, /^draw(Arrays|Elements|RangeElements)/);
  if (globalThis.GPURenderPassEncoder) watch(GPURenderPassEncoder.prototype, /^draw/);
  // An extension's prototype can only be reached through a context.
  const gl = document.createElement('canvas').getContext('webgl2')!;
  const multiDraw = gl.getExtension('WEBGL_multi_draw');
  if (multiDraw) watch(Object.getPrototypeOf(multiDraw), /^multiDraw/);
  gl.getExtension('WEBGL_lose_context')?.loseContext();
  return counter;
}
