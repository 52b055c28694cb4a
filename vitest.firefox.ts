import { firefox } from './scripts/firefox.js';
import { sharedConfig } from './vitest.config.ts';
import { pixelProject } from './vitest.workspace.ts';

export default sharedConfig([pixelProject('pixels', firefox(), 'firefox')]);
