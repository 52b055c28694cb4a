import { reasonOf } from './errors.ts';

export async function loadDecoder<Decoder>(name: string, load: () => Promise<Decoder>): Promise<Decoder> {
  try {
    return await load();
  } catch (cause) {
    const fault =
      cause instanceof EvalError
        ? "builds functions from text, which the page's Content Security Policy forbids. Add 'unsafe-eval' to " +
          `script-src, since 'wasm-unsafe-eval' is not enough, or export the model without ${name}.`
        : `did not start (${reasonOf(cause)}). Check that its script is served, and that a Content Security Policy ` +
          "has 'wasm-unsafe-eval' in script-src.";
    throw new Error(`the ${name} decoder ${fault}`, { cause });
  }
}
