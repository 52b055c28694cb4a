import { parseFlags } from './node/flags.js';
import { installPeers } from './node/install.js';
import { measureBundles } from './node/bundle-sizes.js';
import { serveBenchmark } from './node/site.js';
import { runTrial } from './node/trial.js';
import { launchChromium } from '../scripts/chromium.js';

async function runHeadless(url, { settings, json, profile, pictures }) {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.exposeFunction('hostTrial', (spec) => runTrial(browser, url, spec, { profile, pictures }));
    await page.exposeFunction('hostBundles', () => measureBundles(browser, settings.engines));
    await page.goto(url);
    const { results, markdown } = await page.evaluate(
      (chosen) => window.runSuite(chosen, { runTrial: window.hostTrial, measureBundles: window.hostBundles }),
      settings,
    );
    console.log(json ? JSON.stringify(results, null, 2) : markdown);
    if (results.failures.length > 0) process.exitCode = 1;
  } finally {
    await browser.close();
  }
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
