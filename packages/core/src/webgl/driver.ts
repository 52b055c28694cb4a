/**
 * Whether WebGL runs on Direct3D, whose compiler lifts a sample with implicit derivatives out of its branch. Firefox
 * names the driver in RENDERER and warns about the extension; the others name it only there.
 */
export function isDirect3d(gl: WebGL2RenderingContext): boolean {
  const name = gl.getParameter(gl.RENDERER);
  const unmasked = /WebKit/.test(name) && gl.getExtension('WEBGL_debug_renderer_info');
  return /Direct3D|D3D\d/.test(unmasked ? gl.getParameter(unmasked.UNMASKED_RENDERER_WEBGL) : name);
}
