import { parseFlags } from './node/flags.js';
import { installPeers } from './node/install.js';
import { measureBundles } from './node/bundle-sizes.js';
import { serveBenchmark } from './node/site.js';
import { runTrial } from './node/trial.js';
import { launchOn } from './node/rasterisers.js';
import { WEBGPU_FLAGS, launchChromium } from '../scripts/chromium.js';

/** Its flags change how Chromium composites, so WebGPU's trials get a browser of their own. */
async function runWebGpuTrial(...trial) {
  const browser = await launchChromium(WEBGPU_FLAGS);
  return runTrial(browser, ...trial).finally(() => browser.close());
}

/** Gives the results, and a report on them and on those before. */
async function runOn(browser, url, { settings, profile, pictures }, earlier) {
  const page = await browser.newPage();
  await page.exposeFunction('hostTrial', (spec) =>
    spec.contestant.startsWith('webgpu')
      ? runWebGpuTrial(url, spec, { profile, pictures })
      : runTrial(browser, url, spec, { profile, pictures }),
  );
  await page.exposeFunction('hostBundles', () => measureBundles(browser, settings.engines));
  await page.goto(url);
  return page.evaluate(
    ([chosen, before]) =>
      window.runSuite(chosen, { runTrial: window.hostTrial, measureBundles: window.hostBundles }, before),
    [settings, earlier],
  );
}

async function runHeadless(url, flags) {
  const all = [];
  let report;
  for (const name of flags.rasterisers) {
    const browser = await launchOn(name);
    if (!browser) {
      console.error(
        `Chromium does not draw with ${name} here. On Debian, install libgl1-mesa-dri, libegl1 and libgles2.`,
      );
      continue;
    }
    // Chromium has WebGPU only on SwiftShader.
    const settings = { ...flags.settings, webGpu: name === 'swiftshader' };
    const { results, markdown } = await runOn(browser, url, { ...flags, settings }, all).finally(() => browser.close());
    all.push(results);
    report = markdown;
  }
  const [first, ...others] = all;
  if (first) console.log(flags.json ? JSON.stringify({ ...first, others }, null, 2) : report);
  if (!first || all.some(({ failures }) => failures.length > 0)) process.exitCode = 1;
}

try {
  const flags = parseFlags();
  installPeers();
  const site = await serveBenchmark(flags.serve ? undefined : flags.settings.engines, flags.profile);
  if (flags.serve) console.log(`Open ${site.url}${flags.query} in the browser to measure. Ctrl+C stops the server.`);
  else await runHeadless(site.url, flags).finally(site.close);
} catch (error) {
  console.error(error.message.replace(/^page\.evaluate: Error: (.*)[^]*/, '$1'));
  process.exitCode = 1;
}
