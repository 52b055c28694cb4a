import { reasonOf } from './errors.ts';

export async function loadDecoder<Decoder>(name: string, load: () => Promise<Decoder>): Promise<Decoder> {
  try {
    return await load();
  } catch (cause) {
    throw new Error(
      `the ${name} decoder did not start (${reasonOf(cause)}). Check that its script is served, and WebAssembly allowed.`,
      { cause },
    );
  }
}
