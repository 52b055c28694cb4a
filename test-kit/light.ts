import { onTestFinished, vi } from 'vitest';

export const toSrgb = (light) => (light < 0.0031308 ? light * 12.92 : 1.055 * Math.min(light, 1) ** (1 / 2.4) - 0.055);
export const toLinear = (srgb) => (srgb < 0.04045 ? srgb / 12.92 : ((srgb + 0.055) / 1.055) ** 2.4);

/** Gives a stage `lamp`: a pane of linear light, which may be above 1. */
export function withLamps(stage) {
  const material = (light) =>
    stage.engine.createMaterial({
      uniforms: { light },
      fragment: 'void surface(inout Surface s) { s.color = vec3(0); s.emissive = toOpenSrgb(light); }',
    });
  const lamp = (z, light, Transparency, others) =>
    stage.pane(z, [1, 1, 1], Transparency, { ...others, Mesh: { material: material(light), ...others?.Mesh } });
  return { ...stage, lamp };
}

/** Takes extensions away from a real context. */
export function hideExtensions(gl, pattern) {
  const getExtension = gl.getExtension.bind(gl);
  gl.getExtension = (name) => (pattern.test(name) ? null : getExtension(name));
}

export function watchWarnings() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  return () => warn.mock.calls.map(([message]) => message);
}

/** Loses a context and waits until it is back. */
export async function loseAndRestore(gl) {
  const next = (name) => new Promise((resolve) => gl.canvas.addEventListener(name, resolve, { once: true }));
  const extension = gl.getExtension('WEBGL_lose_context');
  extension.loseContext();
  await next('webglcontextlost');
  await new Promise((resolve) => setTimeout(resolve));
  extension.restoreContext();
  await next('webglcontextrestored');
}
