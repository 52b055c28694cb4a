// Each copies a geometry's indices into `out`, adding an entity's base to them, and returns where it stopped.

export function writeForward(out: Uint32Array, at: number, indices: Uint32Array, base: number): number {
  const count = indices.length;
  for (let i = 0; i < count; i += 3) {
    out[at + i] = base + indices[i];
    out[at + i + 1] = base + indices[i + 1];
    out[at + i + 2] = base + indices[i + 2];
  }
  return at + count;
}

export function writeReversed(out: Uint32Array, at: number, indices: Uint32Array, base: number): number {
  const count = indices.length;
  for (let i = 0; i < count; i += 3) {
    out[at + i] = base + indices[i];
    out[at + i + 1] = base + indices[i + 2];
    out[at + i + 2] = base + indices[i + 1];
  }
  return at + count;
}

/** Each triangle and then its other side, which keeps the mesh's own order while back faces are culled. */
export function writeBothSides(
  out: Uint32Array,
  at: number,
  indices: Uint32Array,
  forward: number,
  reversed: number,
): number {
  for (let i = 0; i < indices.length; i += 3, at += 6) {
    for (let corner = 0; corner < 3; corner++) {
      out[at + corner] = forward + indices[i + corner];
      out[at + 5 - corner] = reversed + indices[i + corner];
    }
  }
  return at;
}
