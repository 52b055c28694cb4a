import { CASES, type Case } from './cases.ts';
import { MOST_DIFFERENCE, decode, shareDiffering } from './pictures.ts';
import { measureSort } from './sort.ts';
import type { Host, Results, Row, Settings } from './types.ts';

const CASE_NAMES = [...Object.keys(CASES), 'sort', 'bundle'];
const CONTESTANTS = [...new Set(Object.values(CASES).flatMap(({ contestants }) => contestants))];

const picks = (choice: string, contestant: string): boolean => `${contestant}:`.startsWith(`${choice}:`);

const firstLine = ({ message }: Error): string => message.split('\n')[0].replace('page.evaluate: Error: ', '');

function checkNames({ cases = [], engines = [] }: Settings): void {
  const badCase = cases.find((name) => !CASE_NAMES.includes(name));
  if (badCase !== undefined) throw new Error(`There is no case "${badCase}". Choose from ${CASE_NAMES.join(', ')}.`);
  const badEngine = engines.find((choice) => !CONTESTANTS.some((contestant) => picks(choice, contestant)));
  if (badEngine === undefined) return;
  throw new Error(`There is no engine "${badEngine}". Choose from ${CONTESTANTS.join(', ')}.`);
}

function nameRenderer(): string {
  const gl = document.createElement('canvas').getContext('webgl2');
  if (!gl) throw new Error('This browser has no WebGL2, which the benchmark needs.');
  return gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER);
}

/** Gives a function that compares each picture with the first of the same scene. */
function createJudge() {
  const firsts = new Map<Case['scene'], { contestant: string; pixels: Uint8ClampedArray }>();
  return async ({ scene, approximate = [] }: Case, contestant: string, picture: string): Promise<Row['difference']> => {
    const pixels = await decode(picture);
    const first = firsts.get(scene);
    if (!first) return void firsts.set(scene, { contestant, pixels });
    const share = shareDiffering(first.pixels, pixels);
    const excused = approximate.includes(contestant) || approximate.includes(first.contestant);
    const verdict = share <= MOST_DIFFERENCE ? 'agrees' : excused ? 'approximate' : 'DIFFERS';
    return { from: first.contestant, share, verdict };
  };
}

/** Runs the chosen cases. A trial that fails is listed, and the rest go on. */
export async function runSuite(settings: Settings, host: Host): Promise<Results> {
  checkNames(settings);
  const { cases = CASE_NAMES, engines, antialias = false, webGpu = false } = settings;
  const results: Results = { renderer: nameRenderer(), antialias, rows: [], sorts: [], bundles: [], failures: [] };
  const judge = createJudge();
  const isChosen = (contestant: string): boolean =>
    (webGpu || !picks('webgpu', contestant)) && (engines?.some((choice) => picks(choice, contestant)) ?? true);
  const attempt = (name: string, work: () => Promise<unknown>): Promise<unknown> =>
    work().catch((error: Error) => results.failures.push(`${name}: ${firstLine(error)}`));

  for (const [caseName, rules] of Object.entries(CASES).filter(([name]) => cases.includes(name))) {
    for (const contestant of rules.contestants.filter(isChosen)) {
      await attempt(`${caseName}, ${contestant}`, async () => {
        const { picture, ...measures } = await host.runTrial({ ...settings, caseName, contestant });
        const difference = await judge(rules, contestant, picture);
        results.rows.push({ caseName, contestant, ...measures, difference });
        if (difference?.verdict === 'DIFFERS') throw new Error(`its picture differs from that of ${difference.from}.`);
      });
    }
  }
  if (cases.includes('sort')) await attempt('sort', async () => (results.sorts = [100_000, 100].map(measureSort)));
  if (cases.includes('bundle')) {
    await attempt('bundle', async () => (results.bundles = (await host.measureBundles?.()) ?? []));
  }
  return results;
}
