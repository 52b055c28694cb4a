import { expect, it, onTestFinished } from 'vitest';

const addressOf = (path) => new URL(`../src/${path}`, location.origin + new URL(import.meta.url).pathname);

/** What comes of starting a decoder in a page with these sources of scripts. */
function startUnder(sources, name, file) {
  const frame = document.body.appendChild(document.createElement('iframe'));
  onTestFinished(() => frame.remove());
  const outcome = new Promise((resolve) => (window.onPolicyOutcome = resolve));
  frame.srcdoc = `
    <meta http-equiv="Content-Security-Policy" content="script-src ${location.origin} 'unsafe-inline' ${sources}">
    <script type="module">
      import { createDecoder } from '${addressOf(`${file}.generated.ts`)}';
      import { loadDecoder } from '${addressOf('support/load-decoder.ts')}';
      parent.onPolicyOutcome(await loadDecoder('${name}', createDecoder).then(() => 'started', (error) => error.message));
    </script>`;
  return outcome;
}

it('a Content Security Policy that stops a decoder is told what to allow, and that is enough', async () => {
  expect(await startUnder("'wasm-unsafe-eval'", 'KTX2', 'basis')).toContain("Add 'unsafe-eval' to script-src");
  expect(await startUnder("'unsafe-eval'", 'KTX2', 'basis')).toBe('started');
  expect(await startUnder('', 'Draco', 'draco')).toContain("'wasm-unsafe-eval' in script-src");
  expect(await startUnder("'wasm-unsafe-eval'", 'Draco', 'draco')).toBe('started');
});
