import { BROWSERS } from './scripts/browsers.js';
import { stockBrowser } from './scripts/stock-browser.js';
import { sharedConfig } from './vitest.config.ts';
import { pixelProject } from './vitest.workspace.ts';

const browser = BROWSERS[process.env.TEST_BROWSER];

export default sharedConfig([pixelProject('pixels', stockBrowser(browser), [{ browser: browser.name }])]);
