// The browsers that run the pixel tests besides Chromium on SwiftShader. `prepare` is given an empty profile folder.
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { QUIET_FLAGS, findChromium, onPath } from './chromium.js';

const FIREFOX_PREFERENCES = {
  'webgl.force-enabled': true,
  'dom.max_script_run_time': 0,
  'browser.aboutwelcome.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'termsofuse.bypassNotification': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  // The tests need only localhost, and with this Firefox looks up no other name.
  'network.dns.disabled': true,
};

const firefox = {
  name: 'firefox',
  variable: 'FIREFOX_BIN',
  debianPackages: ['firefox-esr'],
  find: () => onPath(['firefox-esr', 'firefox']).find(existsSync),
  prepare(profile) {
    const lines = Object.entries(FIREFOX_PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
    writeFileSync(join(profile, 'user.js'), lines.join(''));
    return { args: ['--no-remote', '--profile', profile] };
  },
};

const inside = (folder) => (existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : []);

const webkit = {
  name: 'webkit',
  variable: 'WEBKIT_BIN',
  debianPackages: ['webkit2gtk-driver'],
  // WebKitGTK's own browser is not on PATH, and the name of its folder holds a version.
  find: () =>
    ['/usr/libexec', '/usr/lib', ...inside('/usr/lib').filter((folder) => folder.includes('-linux-'))]
      .flatMap(inside)
      .filter((folder) => /webkit2?gtk/.test(folder))
      .map((folder) => join(folder, 'MiniBrowser'))
      .find(existsSync),
  prepare: (profile) => ({
    args: ['--autoplay-policy=allow'],
    env: {
      XDG_CACHE_HOME: profile,
      XDG_CONFIG_HOME: profile,
      XDG_DATA_HOME: profile,
      // With a session bus it starts desktop services, which outlive it.
      DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    },
  }),
};

/** Chromium on Mesa's rasteriser. It is given no leave to fall back on SwiftShader. */
const llvmpipe = {
  name: 'llvmpipe',
  variable: 'CHROME_BIN',
  debianPackages: ['chromium'],
  find: findChromium,
  prepare: (profile) => ({
    args: [
      '--use-angle=gl',
      '--ignore-gpu-blocklist',
      '--no-first-run',
      '--disable-component-update',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
      `--user-data-dir=${profile}`,
      ...QUIET_FLAGS,
      // Chromium refuses to start its sandbox as root, as in a container.
      ...(process.getuid?.() === 0 ? ['--no-sandbox', '--disable-dev-shm-usage'] : []),
    ],
    env: { LIBGL_ALWAYS_SOFTWARE: '1', GALLIUM_DRIVER: 'llvmpipe' },
  }),
};

export const BROWSERS = { firefox, webkit, llvmpipe };
