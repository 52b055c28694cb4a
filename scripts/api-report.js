// Compares the built packages' public types with the reports in api/, or with --write, brings the reports up to date.
import { mkdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { PACKAGES, ROOT } from './paths.js';

const writes = process.argv.includes('--write');
const SILENT = { default: { logLevel: 'none' } };

function report(name, subpath, types) {
  const folder = join(ROOT, 'packages', name);
  const entry = join(folder, types);
  const compilerOptions = {
    module: 'esnext',
    moduleResolution: 'bundler',
    target: 'es2022',
    types: [],
    skipLibCheck: true,
  };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      apiReport: {
        enabled: true,
        includeForgottenExports: true,
        reportFolder: join(ROOT, 'api'),
        reportTempFolder: join(tmpdir(), 'pellucid-api'),
        reportFileName: name + subpath.slice(1).replace('/', '-'),
      },
      messages: { extractorMessageReporting: SILENT, tsdocMessageReporting: SILENT },
    },
  });
  return Extractor.invoke(config, { localBuild: writes, printApiReportDiff: !writes }).succeeded;
}

mkdirSync(join(ROOT, 'api'), { recursive: true });
const outcomes = PACKAGES.flatMap((name) => {
  const { exports } = JSON.parse(readFileSync(join(ROOT, 'packages', name, 'package.json'), 'utf8'));
  return Object.entries(exports).map(([subpath, { types }]) => report(name, subpath, types));
});
if (outcomes.includes(false)) {
  console.error('The public API differs from api/. If that is meant, and breaks no program, run `npm run api`.');
  process.exit(1);
}
