import type { Device } from '../gpu/device.ts';
import { copyOf } from './canvas.ts';
import type { PageFormat, Pages } from './pages.ts';
import { type Preparer, premultipliesWith } from './prepare.ts';
import type { AnyTreatment, GpuTreatment, StoredTexture, Treated, Treatment, Variant } from './variants.ts';
import { asData, untreated } from './variants.ts';

/** `expected` tells how many textures of this format there are. */
export type MakeVariant = (stored: StoredTexture, treatment: AnyTreatment, expected: () => number) => Variant;

/** Premultiplied bytes lose the hue of a faint texel, so with `hdr` such texels are kept as floats. */
export function createVariantMaker(device: Device, pages: Pages, preparer: Preparer, hdr: boolean): MakeVariant {
  /** A 2D canvas loses colour where alpha is low, so it serves only where the GPU cannot. */
  function bytesOf(stored: StoredTexture): Uint8Array {
    const texels = stored.original.texels();
    if (texels instanceof Uint8Array) return texels;
    const { width, height } = stored.format;
    return (
      device.use(({ limits }) => (Math.max(width, height) > limits.textureSize ? undefined : preparer.read(stored))) ??
      new Uint8Array(copyOf(texels as TexImageSource, stored.format).getImageData(0, 0, width, height).data.buffer)
    );
  }

  function onCpu(stored: StoredTexture, treatment: Treatment<unknown>, expected: () => number): Variant {
    const treat = (): Treated<unknown> => treatment({ ...stored.format, data: bytesOf(stored) });
    // The levels are kept only until their first upload. After a lost context they are worked out again.
    const unsent = [treat()];
    const [{ premultiplied, notes }] = unsent;
    const variant: Variant = {
      ...pages.place(stored.format, (slot) => preparer.send(slot, stored.format, unsent.pop() ?? treat()), expected),
      premultiplied,
      notes,
      renew() {
        const next = (unsent[0] = treat());
        const differs = next.notes !== variant.notes || next.premultiplied !== variant.premultiplied;
        Object.assign(variant, { premultiplied: next.premultiplied, notes: next.notes });
        return differs;
      },
    };
    return variant;
  }

  const onGpu = (
    stored: StoredTexture,
    treatment: GpuTreatment | undefined,
    expected: () => number,
    format: PageFormat = stored.format,
  ): Variant => ({
    ...pages.place(format, (slot) => preparer.prepare(slot, stored, treatment), expected),
    premultiplied: premultipliesWith(stored, treatment),
    notes: undefined,
  });

  return (stored, treatment, expected) => {
    if (typeof treatment !== 'function') {
      const isFine = hdr && (treatment.alpha === 'multiply' || stored.isTarget);
      return onGpu(stored, treatment, expected, { ...stored.format, isFine });
    }
    if (treatment === asData) return onGpu(stored, undefined, expected, { ...stored.format, storage: 'rgba8' });
    return treatment === untreated ? onGpu(stored, undefined, expected) : onCpu(stored, treatment, expected);
  };
}
