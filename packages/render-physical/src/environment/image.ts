import { toLinear } from '@pellucid/core/plugin';
import { checkLimit, panoramaFor } from './limits.ts';
import type { Panorama } from './panorama.ts';

/** The longer side that a PNG or a JPEG says it has, before it is decoded. Otherwise 0. */
function declaredSide(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < 24) return 0;
  if (view.getUint32(0) === 0x89504e47) return Math.max(view.getUint32(16), view.getUint32(20));
  if (view.getUint16(0) !== 0xffd8) return 0;
  for (let at = 2; at + 9 <= bytes.length && bytes[at] === 0xff; at += 2 + view.getUint16(at + 2)) {
    if (bytes[at + 1] >= 0xc0 && bytes[at + 1] <= 0xc2) return Math.max(view.getUint16(at + 5), view.getUint16(at + 7));
  }
  return 0;
}

function whyNoImage(bytes: Uint8Array): string {
  const start = new TextDecoder('latin1').decode(bytes.subarray(0, 256));
  if (start === '') return 'it is empty. Download or export it again.';
  if (/^\W*<(!doctype|html)/i.test(start)) return 'the server sent a web page instead. Check its address.';
  if (start.startsWith('version https://git-lfs')) return 'it is a pointer of Git LFS. Run git lfs pull.';
  if (start.startsWith('v/1')) return 'it is an OpenEXR file. Convert it to Radiance .hdr.';
  return 'it is neither a Radiance .hdr file nor an image that this browser can read. Convert it to one.';
}

/** Reads any image that the browser can, as sRGB. What is clear in it is black. */
export async function readImage(bytes: Uint8Array<ArrayBuffer>): Promise<Panorama> {
  checkLimit('pixels along a side', declaredSide(bytes));
  const bitmap = await createImageBitmap(new Blob([bytes])).catch((cause) => {
    throw new Error(whyNoImage(bytes), { cause });
  });
  try {
    const panorama = panoramaFor(bitmap.width, bitmap.height);
    const { width, height, light } = panorama;
    const pen = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
    pen.imageSmoothingQuality = 'high';
    pen.fillRect(0, 0, width, height);
    pen.drawImage(bitmap, 0, 0, width, height);
    const { data } = pen.getImageData(0, 0, width, height);
    const decoded = Float32Array.from({ length: 256 }, (_, byte) => toLinear(byte / 255));
    for (let texel = 0; texel < width * height; texel++) {
      for (let k = 0; k < 3; k++) light[texel * 3 + k] = decoded[data[texel * 4 + k]];
    }
    return panorama;
  } finally {
    bitmap.close();
  }
}
