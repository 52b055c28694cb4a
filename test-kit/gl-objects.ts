import { onlyOnWebGl } from './backend.ts';

const KINDS = ['Buffer', 'Texture', 'Framebuffer', 'Renderbuffer', 'Program', 'Shader', 'VertexArray'];

/** Makes a canvas's context ahead of the engine, with the same options, so that a test can wrap its methods. */
export function contextOf(canvas) {
  onlyOnWebGl('WebGL itself');
  return canvas.getContext('webgl2', { antialias: false, depth: false });
}

/** Counts the live objects of a real context. Every call still goes through to it. */
export function countObjects(gl) {
  const live = Object.fromEntries(KINDS.map((kind) => [kind, new Set()]));
  for (const kind of KINDS) {
    const [create, destroy] = [gl[`create${kind}`].bind(gl), gl[`delete${kind}`].bind(gl)];
    gl[`create${kind}`] = (...args) => {
      const object = create(...args);
      live[kind].add(object);
      return object;
    };
    gl[`delete${kind}`] = (object) => {
      live[kind].delete(object);
      destroy(object);
    };
  }
  return () => Object.fromEntries(KINDS.map((kind) => [kind, live[kind].size]));
}
