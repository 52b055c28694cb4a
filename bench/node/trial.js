import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createProbes } from './probes.js';

function savePicture(folder, { caseName, contestant }, dataUrl) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `${caseName}-${contestant.replace(':', '-')}.png`), dataUrl.split(',')[1], 'base64');
}

/** Runs one trial in a page, and so a process and a heap, of its own. Progress goes to stderr. */
export async function runTrial(browser, url, spec, { profile, pictures }) {
  console.error(`${spec.caseName}, ${spec.contestant}`);
  const page = await browser.newPage();
  try {
    page.on('pageerror', (error) => console.error(`  ${error.message}`));
    page.on('console', (message) => {
      const isTrouble = ['warning', 'error'].includes(message.type());
      // Chromium warns that reading pixels stalls the GPU, which is what the read is for.
      if (isTrouble && !message.text().includes('ReadPixels')) console.error(`  ${message.text()}`);
    });
    const onProfile = profile && /^(pellucid|webgpu)/.test(spec.contestant) ? console.error : undefined;
    const probes = createProbes(await page.context().newCDPSession(page), onProfile);
    await page.exposeFunction('probe', (name) => probes[name]());
    await page.goto(`${url}trial.html`);
    const result = await page.evaluate(
      ([trial, names]) =>
        window.runTrial(trial, Object.fromEntries(names.map((name) => [name, () => window.probe(name)]))),
      [spec, Object.keys(probes)],
    );
    if (pictures) savePicture(pictures, spec, result.picture);
    return result;
  } finally {
    await page.close();
  }
}
