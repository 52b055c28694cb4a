import { parseArgs } from 'node:util';
import { RASTERISERS } from './rasterisers.js';

const USAGE = `Usage: npm run bench -- [flags]     (bench/README.md lists the cases and engines)

  --cases crowd,quads       run only these cases
  --engines pellucid,floor  run only these engines; three:batched or pellucid:exact picks one set-up
  --rasteriser llvmpipe     run only on this one, or only on swiftshader
  --frames 10               time exactly this many frames
  --antialias               draw with MSAA
  --json                    print the results as JSON
  --profile                 print the functions in which Pellucid's frames spend their time
  --pictures folder         save each trial's picture there
  --serve                   serve the page, to run it by hand on a real GPU`;

const [text, toggle] = [{ type: 'string' }, { type: 'boolean' }];
const SETTINGS = { cases: text, engines: text, frames: text, antialias: toggle };
const OPTIONS = {
  ...SETTINGS,
  rasteriser: text,
  json: toggle,
  profile: toggle,
  pictures: text,
  serve: toggle,
  help: toggle,
};

function readValues() {
  try {
    return parseArgs({ options: OPTIONS }).values;
  } catch (error) {
    throw new Error(`${error.message}\n\n${USAGE}`, { cause: error });
  }
}

export function parseFlags() {
  const values = readValues();
  const { cases, engines, frames, antialias, rasteriser, help } = values;
  if (help) {
    console.log(USAGE);
    process.exit();
  }
  if (frames !== undefined && !/^[1-9]\d*$/.test(frames)) {
    throw new Error(`--frames is "${frames}", but must be a whole number above 0.`);
  }
  if (rasteriser !== undefined && !Object.hasOwn(RASTERISERS, rasteriser)) {
    throw new Error(`--rasteriser is "${rasteriser}", but must be ${Object.keys(RASTERISERS).join(' or ')}.`);
  }
  const query = new URLSearchParams(Object.entries(values).filter(([name]) => name in SETTINGS));
  return {
    ...values,
    rasterisers: rasteriser ? [rasteriser] : Object.keys(RASTERISERS),
    settings: { cases: cases?.split(','), engines: engines?.split(','), frames: frames && Number(frames), antialias },
    query: query.size > 0 ? `?${query}` : '',
  };
}
