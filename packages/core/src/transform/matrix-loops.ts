import { RECORD_WORDS } from '../shader/record.ts';
import type { TransformComponent } from './transform.ts';

// Each writes matrices into the entities' records, as three rows of four.

/** The quaternion need not be of unit length. Returns false if one is zero or not finite. */
export function compose(records: Float32Array, transform: TransformComponent, start: number, end: number): boolean {
  const { x: px, y: py, z: pz } = transform.position;
  const { x: qx, y: qy, z: qz, w: qw } = transform.rotation;
  const { x: sx, y: sy, z: sz } = transform.scale;
  let sum = 0;
  for (let entity = start, at = start * RECORD_WORDS; entity < end; entity++, at += RECORD_WORDS) {
    // prettier-ignore
    const x = qx[entity], y = qy[entity], z = qz[entity], w = qw[entity];
    // prettier-ignore
    const scaleX = sx[entity], scaleY = sy[entity], scaleZ = sz[entity];
    const squaredLength = x * x + y * y + z * z + w * w;
    const twice = 2 / squaredLength;
    sum += squaredLength + twice;
    records[at] = (1 - twice * (y * y + z * z)) * scaleX;
    records[at + 1] = twice * (x * y - z * w) * scaleY;
    records[at + 2] = twice * (x * z + y * w) * scaleZ;
    records[at + 3] = px[entity];
    records[at + 4] = twice * (x * y + z * w) * scaleX;
    records[at + 5] = (1 - twice * (x * x + z * z)) * scaleY;
    records[at + 6] = twice * (y * z - x * w) * scaleZ;
    records[at + 7] = py[entity];
    records[at + 8] = twice * (x * z - y * w) * scaleX;
    records[at + 9] = twice * (y * z + x * w) * scaleY;
    records[at + 10] = (1 - twice * (x * x + y * y)) * scaleZ;
    records[at + 11] = pz[entity];
  }
  return sum < Infinity;
}

/** Multiplies the local matrix in a child's record by its parent's world matrix, in place. */
export function applyParent(m: Float32Array, child: number, parent: number): void {
  const at = child * RECORD_WORDS;
  // prettier-ignore
  const
    xx = m[at],     xy = m[at + 1], xz = m[at + 2],  x = m[at + 3],
    yx = m[at + 4], yy = m[at + 5], yz = m[at + 6],  y = m[at + 7],
    zx = m[at + 8], zy = m[at + 9], zz = m[at + 10], z = m[at + 11];
  for (let to = at, from = parent * RECORD_WORDS; to < at + 12; to += 4, from += 4) {
    // prettier-ignore
    const a = m[from], b = m[from + 1], c = m[from + 2];
    m[to] = a * xx + b * yx + c * zx;
    m[to + 1] = a * xy + b * yy + c * zy;
    m[to + 2] = a * xz + b * yz + c * zz;
    m[to + 3] = a * x + b * y + c * z + m[from + 3];
  }
}
