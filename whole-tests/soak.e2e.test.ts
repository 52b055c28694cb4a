import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { launchChromium } from '../scripts/chromium.js';
import { bundle } from '../test-kit/bundle.ts';
import { runLength } from '../test-kit/length.ts';

it.runIf(runLength(false, true))(
  '10,000 frames of churn leave GL objects and the heap flat, and dispose frees everything',
  async () => {
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const devtools = await page.context().newCDPSession(page);
    await page.addScriptTag({ content: await bundle(fileURLToPath(new URL('soak-page.ts', import.meta.url))) });

    async function run(frames) {
      const result = await page.evaluate((count) => window.soak.run(count), frames);
      await devtools.send('HeapProfiler.collectGarbage');
      const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
      return { ...result, bytes: usedSize + backingStorageSize };
    }

    // The first half fills the caches: compiled code, shader variants and scratch arrays.
    const [first, second] = [await run(5000), await run(5000)];

    expect(second.frames).toBeGreaterThan(10_000);
    expect(second.error).toBe(0);
    expect(second.objects).toEqual(first.objects);
    expect(second.bytes / first.bytes).toBeLessThan(1.05);
    expect(Object.values(await page.evaluate(() => window.soak.dispose()))).toEqual([0, 0, 0, 0, 0, 0, 0]);
  },
  300_000,
);
