// A Vitest provider for a browser as the system ships it. Playwright drives only its own builds, and the tests need no
// driver: the browser is started on their page, with an empty profile.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { defineBrowserProvider } from '@vitest/browser';
import { aptInstall, onPath } from './chromium.js';

const DISPLAY_PACKAGES = ['xvfb', 'xauth', 'libgl1-mesa-dri', 'libegl1', 'libgl1', 'libgles2'];

/** Headless, these browsers have no WebGL on Linux, so without a display they get a virtual one, and Mesa draws. */
function withDisplay(executable) {
  if (process.platform !== 'linux' || process.env.DISPLAY) return executable && [executable];
  const xvfb = onPath(['xvfb-run']).find(existsSync);
  return executable && xvfb && [xvfb, '--auto-servernum', '--server-args=-screen 0 1280x1024x24', executable];
}

function findCommand({ name, variable, find, debianPackages }) {
  const given = process.env[variable];
  if (given && !existsSync(given)) throw new Error(`${variable} is ${given}, which does not exist. Correct it.`);
  const search = () => withDisplay(given || find());
  const packages = [...debianPackages, ...DISPLAY_PACKAGES];
  const command = search() ?? (aptInstall(packages) && search());
  if (command) return command;
  throw new Error(
    `No ${name} was found, or no display for it. Run \`sudo apt-get install ${packages.join(' ')}\`, or set ${variable}.`,
  );
}

/** Returns the function that ends the browser. */
function launch([command, ...leading], browser, url) {
  const profile = mkdtempSync(join(tmpdir(), `pellucid-${browser.name}-`));
  const { args, env } = browser.prepare(profile);
  const child = spawn(command, [...leading, ...args, url], {
    env: { ...process.env, ...env },
    stdio: 'ignore',
    detached: true,
  });
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  // The whole group, which takes the virtual display with it.
  const kill = () => isRunning() && process.kill(-child.pid);
  process.once('exit', kill);
  return async () => {
    if (kill()) await once(child, 'exit');
    // The browser's own processes outlive the one that started it, and write to the profile as they end.
    await setTimeout(500);
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  };
}

export function stockBrowser(browser) {
  const { name } = browser;
  const command = findCommand(browser);
  let end;
  return defineBrowserProvider({
    name,
    providerFactory: () => ({
      name,
      supportsParallelism: false,
      getCommandsContext: () => ({}),
      openPage: async (_sessionId, url) => void (end = launch(command, browser, url)),
      close: async () => end?.(),
    }),
  });
}
