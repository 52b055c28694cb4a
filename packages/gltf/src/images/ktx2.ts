import type { TextureData } from '@pellucid/core';
import type { Bytes } from '../files/download.ts';
import type { Resource } from '../files/resources.ts';
import { loadDecoder } from '../support/load-decoder.ts';
import { faultOfKtx2, hasGreenInAlpha } from './ktx2-header.ts';

const RGBA32 = 13;
const PREMULTIPLIED = 1;
const REMEDY = 'Encode it again, as a 2D texture in ETC1S or UASTC.';

/** A level, a layer, a face and a format. */
type Picture = [0, 0, 0, typeof RGBA32];

interface Ktx2File extends Record<'isValid' | 'isHDR' | 'startTranscoding', () => boolean> {
  getWidth(): number;
  getHeight(): number;
  getDFDFlags(): number;
  transcodeImage(into: Uint8Array, ...rest: [...Picture, alphaOnly: 0, channel: -1, otherChannel: -1]): boolean;
  close(): void;
  delete(): void;
}

interface Basis {
  initializeBasis(): void;
  KTX2File: new (bytes: Bytes) => Ktx2File;
}

async function startBasis(): Promise<Basis> {
  const basis = (await (await import('../basis.generated.ts')).createDecoder()) as Basis;
  basis.initializeBasis();
  return basis;
}

/** Blue is 0, as in any texture of two channels, but for a normal map, where it makes each normal of length 1. */
function toRedAndGreen(data: Uint8Array, isNormalMap: boolean): void {
  for (let at = 0; at < data.length; at += 4) {
    const lean = (data[at] / 127.5 - 1) ** 2 + (data[at + 3] / 127.5 - 1) ** 2;
    data[at + 1] = data[at + 3];
    data[at + 2] = isNormalMap ? Math.round((Math.sqrt(Math.max(1 - lean, 0)) + 1) * 127.5) : 0;
    data[at + 3] = 255;
  }
}

function transcode({ KTX2File }: Basis, bytes: Bytes, isNormalMap: boolean): TextureData | undefined {
  const file = new KTX2File(bytes);
  if (!file.isValid() || file.isHDR() || !file.startTranscoding()) return undefined;
  const [width, height] = [file.getWidth(), file.getHeight()];
  const data = new Uint8Array(width * height * 4);
  if (!file.transcodeImage(data, 0, 0, 0, RGBA32, 0, -1, -1)) return undefined;
  if (hasGreenInAlpha(bytes)) toRedAndGreen(data, isNormalMap);
  const premultiplied = (file.getDFDFlags() & PREMULTIPLIED) !== 0;
  file.close();
  file.delete();
  return { width, height, data, premultiplied };
}

/** Gives an image's largest level as RGBA bytes. It rejects with a reason that names the image. */
export type ReadKtx2 = (image: Resource, signal: AbortSignal, isNormalMap?: boolean) => Promise<TextureData>;

/** A reader for each model, since a transcoder's memory never shrinks. It starts on first use. */
export function createKtx2Reader(): ReadKtx2 {
  let starting: Promise<Basis> | undefined;
  let previous: Promise<unknown> = Promise.resolve();

  const read: ReadKtx2 = async ({ label, bytes }, signal, isNormalMap = false) => {
    const fault = faultOfKtx2(bytes);
    if (fault) throw new Error(`${label} is a KTX2 image that ${fault}. ${REMEDY}`);
    signal.throwIfAborted();
    const basis = await (starting ??= loadDecoder('KTX2', startBasis));
    let cause: unknown;
    try {
      const texels = transcode(basis, bytes, isNormalMap);
      if (texels) return texels;
    } catch (error) {
      cause = error;
    }
    // A damaged stream can leave it unusable, and what it has taken goes with it.
    starting = undefined;
    throw new Error(`${label} is a KTX2 image that is damaged, or too large for the memory. ${REMEDY}`, { cause });
  };

  // One at a time, each in a task of its own, so that frames are drawn between them.
  return (image, signal, isNormalMap) => {
    const reading = previous.then(() => read(image, signal, isNormalMap));
    previous = reading.catch(() => {}).then(() => new Promise((resolve) => setTimeout(resolve)));
    return reading;
  };
}
