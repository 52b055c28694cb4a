// A Vitest browser provider for a stock Firefox. Playwright drives only its own build, and the tests need no driver.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineBrowserProvider } from '@vitest/browser';
import { aptInstall, onPath } from './chromium.js';

const DEBIAN_PACKAGES = ['firefox-esr', 'xvfb', 'xauth', 'libgl1-mesa-dri', 'libegl1', 'libgl1'];

const PREFERENCES = {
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

/** Headless Firefox has no WebGL on Linux, so without a display it gets a virtual one, and Mesa draws. */
function findCommand() {
  const firefox = process.env.FIREFOX_BIN ?? onPath(['firefox-esr', 'firefox']).find(existsSync);
  if (process.platform !== 'linux' || process.env.DISPLAY) return firefox && [firefox];
  const xvfb = onPath(['xvfb-run']).find(existsSync);
  return firefox && xvfb && [xvfb, '--auto-servernum', firefox];
}

export function firefox() {
  const command = findCommand() ?? (aptInstall(DEBIAN_PACKAGES) && findCommand());
  if (!command) {
    throw new Error(
      `No Firefox was found. Run \`sudo apt-get install ${DEBIAN_PACKAGES.join(' ')}\`, or set FIREFOX_BIN.`,
    );
  }
  let running;

  async function openPage(_sessionId, url) {
    const profile = mkdtempSync(join(tmpdir(), 'pellucid-firefox-'));
    const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
    writeFileSync(join(profile, 'user.js'), lines.join(''));
    const args = [...command.slice(1), '--no-remote', '--profile', profile, url];
    running = { profile, child: spawn(command[0], args, { stdio: 'ignore', detached: true }) };
  }

  async function close() {
    if (!running) return;
    const { profile, child } = running;
    running = undefined;
    if (child.exitCode === null) {
      // The whole group, which takes the virtual display with it.
      process.kill(-child.pid);
      await once(child, 'exit');
    }
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  }

  return defineBrowserProvider({
    name: 'firefox',
    providerFactory: () => ({
      name: 'firefox',
      supportsParallelism: false,
      getCommandsContext: () => ({}),
      openPage,
      close,
    }),
  });
}
