import type { GLTF } from '@gltf-transform/core';

export type Lens = { near: number; far: number } & (
  { projection: 'perspective'; fov: number } | { projection: 'orthographic'; height: number }
);

/** A camera's lens, unless it is impossible. The aspect ratio is left to the viewport, so that nothing stretches. */
export function readLens({ type, perspective, orthographic }: GLTF.ICamera): Lens | undefined {
  if (type === 'perspective' && perspective) {
    const { yfov, znear: near, zfar: far = Infinity } = perspective;
    const fov = (yfov * 180) / Math.PI;
    if (fov >= 0.001 && fov <= 179 && near > 0 && far > near) return { projection: type, fov, near, far };
  }
  if (type === 'orthographic' && orthographic) {
    const { ymag, znear: near, zfar: far } = orthographic;
    if (Math.abs(ymag) >= 1e-9 && far > near) return { projection: type, height: 2 * Math.abs(ymag), near, far };
  }
  return undefined;
}
