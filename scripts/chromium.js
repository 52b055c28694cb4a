import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { succeeds } from './run.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const USUAL_PLACES = [
  '/snap/bin/chromium',
  '/opt/google/chrome/chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

export const QUIET_FLAGS = ['--disable-quic', '--disable-background-networking'];

/** The software rasteriser gives the same pixels on every machine, with or without a GPU. */
export const CHROMIUM_FLAGS = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', ...QUIET_FLAGS];

/** WebGPU on the same rasteriser. Without the last two, the device is lost when it draws to a canvas. */
export const WEBGPU_FLAGS = [
  '--enable-unsafe-webgpu',
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
];

export const onPath = (names) =>
  names.flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)));

export const aptInstall = (packages) =>
  process.getuid?.() === 0 &&
  succeeds('apt-get', ['update', '-qq']) &&
  succeeds('apt-get', ['install', '-y', '-qq', ...packages]);

const search = () => [...onPath(NAMES), ...USUAL_PLACES, chromium.executablePath()].find(existsSync);

function install() {
  console.log('No Chromium found: installing one.');
  if (!aptInstall(['chromium'])) succeeds('npx', ['playwright-core', 'install', 'chromium']);
  return search();
}

/** The path of a Chromium: CHROME_BIN, else one on PATH or in a usual place, else a newly installed one. */
export function findChromium() {
  const { CHROME_BIN } = process.env;
  if (CHROME_BIN && !existsSync(CHROME_BIN)) {
    throw new Error(`CHROME_BIN is ${CHROME_BIN}, which does not exist. Correct it, or unset it to search PATH.`);
  }
  const found = CHROME_BIN || search() || install();
  if (found) return found;
  throw new Error(
    'No Chromium was found, and none could be installed. Run `sudo apt-get install chromium` (Debian), ' +
      '`brew install --cask google-chrome` (macOS) or `winget install Google.Chrome` (Windows), ' +
      'or set CHROME_BIN to the path of a Chrome or Chromium.',
  );
}

export const launchChromium = (flags = []) =>
  chromium.launch({ executablePath: findChromium(), args: [...CHROMIUM_FLAGS, ...flags] });
