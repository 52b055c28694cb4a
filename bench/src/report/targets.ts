import { CASES } from '../cases.ts';
import type { Measures, Results, Row } from '../types.ts';

interface Target {
  relation: '≥' | '>' | '≤' | '<';
  bound: number;
  goal?: number;
}

export interface Score {
  caseName: string;
  measure: string;
  value: number;
  unit: string;
  target?: Target;
}

const atLeast = (bound: number, goal?: number): Target => ({ relation: '≥', bound, goal });
const atMost = (bound: number, goal?: number): Target => ({ relation: '≤', bound, goal });
const under = (bound: number): Target => ({ relation: '<', bound });
const AHEAD: Target = { relation: '>', bound: 1 };

/** Tenfold the entities may cost a little more each, for the caches that they outgrow, and still count as linear. */
const LINEAR = atMost(1.15);

const OVER_FLOOR: Record<string, { mainMs: Target; wholeMs?: Target }> = {
  quads: { mainMs: atMost(1.5) },
  'quads-turning': { mainMs: atMost(2.5) },
  crowd: { mainMs: atMost(1.5), wholeMs: atMost(1.2) },
};

const NAMES = { mainMs: 'main thread', cpuMs: 'main thread, CPU only', wholeMs: 'whole frame', bytes: 'memory' };

/** Every ratio that the results allow. What was not measured is NaN, and so drops out with all that needs it. */
export function compareWithTargets({ rows, sorts, bundles }: Results): Score[] {
  const scores: Score[] = [];
  function score(caseName: string, measure: string, value: number, target?: Target, unit = '×'): void {
    if (!Number.isNaN(value)) scores.push({ caseName, measure, value, unit, target });
  }
  const rowOf = (caseName: string, contestant: string): Row | undefined =>
    rows.find((row) => row.caseName === caseName && row.contestant === contestant);
  const read = (caseName: string, key: keyof Measures, contestant = 'pellucid'): number =>
    rowOf(caseName, contestant)?.[key] ?? NaN;

  /** Pellucid's lead over the fastest of some peers, chosen anew for each measure. */
  function lead(caseName: string, peers: string[], main?: Target, whole: Target | null = main ?? null): void {
    for (const key of ['mainMs', 'cpuMs', 'wholeMs'] as const) {
      const time = (contestant?: string): number => read(caseName, key, contestant);
      const [fastest] = peers.filter((peer) => time(peer) >= 0).toSorted((a, b) => time(a) - time(b));
      const target = { mainMs: main, cpuMs: undefined, wholeMs: whole ?? undefined }[key];
      const whom = peers.length > 1 ? `the best of ${peers.length} (${fastest})` : fastest;
      if (fastest) score(caseName, `${NAMES[key]}: lead over ${whom}`, time(fastest) / time(), target);
    }
  }

  const peers = ['three', 'babylon', 'playcanvas'];
  lead('crowd', peers, atLeast(8, 15), atLeast(2, 4));
  lead('crowd', ['three:atlas']);
  lead('quads', ['three:batched'], atLeast(2.5, 5), atLeast(4, 10));
  lead('quads-turning', ['three:batched']);
  lead('hierarchy', ['three'], atLeast(10), null);
  lead('hierarchy', ['three:batched']);
  lead('quads', ['three:batched-default']);
  lead('quads', ['babylon:particles']);
  lead('quads', ['playcanvas']);
  for (const name of ['grass', 'grass-still'])
    lead(
      name,
      peers.map((peer) => `${peer}:instanced`),
      atLeast(1),
    );
  lead('heavy', ['three'], atLeast(1));
  lead('textures', peers, AHEAD);
  lead('glass', ['three'], undefined, atLeast(1));
  lead('glass-deep', ['three'], undefined, atLeast(0.5));
  lead('physical', ['three'], atLeast(5), null);

  score('tank', 'whole frame: water ÷ thin glass', read('tank', 'wholeMs') / read('tank-thin', 'wholeMs'), atMost(1.5));

  const overClear = (name: string, contestant?: string): number =>
    read(name, 'wholeMs', contestant) / read('yard', 'wholeMs', contestant);
  score('yard-mist', 'whole frame: four unlit volumes ÷ none', overClear('yard-mist'), atMost(1.15));
  score('yard-shafts', 'whole frame: four lit volumes ÷ none', overClear('yard-shafts'), atMost(1.6));
  score('yard-shafts', 'whole frame in three: god rays ÷ none', overClear('yard-shafts', 'three'));

  score('still', 'main thread: still ÷ moving', read('still', 'mainMs') / read('quads', 'mainMs'), atMost(1 / 3));
  for (const key of ['mainMs', 'wholeMs'] as const) {
    const steady = read('quads', key);
    score('churn', `${NAMES[key]}: in bulk ÷ steady`, read('churn', key, 'pellucid:bulk') / steady, atMost(1.3));
    score('churn', `${NAMES[key]}: one by one ÷ steady`, read('churn', key) / steady);
  }
  const bulkGarbage = read('churn', 'garbageBytes', 'pellucid:bulk') - read('quads', 'garbageBytes');
  score('churn', 'garbage for each entity replaced in bulk', bulkGarbage / CASES.churn.churn!, under(12), ' B');
  for (const name of Object.keys(CASES)) {
    for (const key of ['mainMs', 'wholeMs'] as const) {
      score(name, `${NAMES[key]} ÷ the floor's`, read(name, key) / read(name, key, 'floor'), OVER_FLOOR[name]?.[key]);
    }
  }

  const each = (caseName: string, key: keyof Measures): number => read(caseName, key) / read(caseName, 'entities');
  score('quads-10k', 'memory an entity, with the fixed costs', each('quads-10k', 'bytes'), undefined, ' B');
  for (const [name, tenth] of Object.entries({ quads: 'quads-10k', 'quads-1m': 'quads' })) {
    for (const key of ['mainMs', 'wholeMs', 'bytes'] as const) {
      score(name, `${NAMES[key]} an entity ÷ that in ${tenth}`, each(name, key) / each(tenth, key), LINEAR);
    }
    score(name, 'memory an entity', each(name, 'bytes'), atMost(400), ' B');
    const added = (key: keyof Measures): number => read(name, key) - read(tenth, key);
    // The smallest heap object takes 12 bytes, so less than one is the noise of sampling.
    score(name, 'garbage a frame for each added entity', added('garbageBytes') / added('entities'), under(1), ' B');
  }

  lead('characters', ['three'], atLeast(4), null);
  lead('particles', ['babylon'], AHEAD);
  score('particles', 'draw calls', read('particles', 'drawCalls'), atMost(4), '');
  const more = (key: keyof Measures): number => read('particles', key) - read('particles-10k', key);
  score(
    'particles',
    'garbage a frame for each added particle',
    more('garbageBytes') / more('entities'),
    under(1),
    ' B',
  );

  for (const name of ['panes', 'solids']) {
    const whole = (contestant: string): number => read(name, 'wholeMs', contestant);
    const exact = whole('pellucid:exact');
    score(name, 'whole frame: exact ÷ sorted', exact / whole('pellucid:sorted'), atMost(4, 1.5));
    score(name, "whole frame: exact's lead over babylon:peeling", whole('babylon:peeling') / exact, atLeast(15));
  }
  const overSorted = (name: string, setup: string): number =>
    read(name, 'wholeMs', `pellucid:${setup}`) / read(name, 'wholeMs', 'pellucid:sorted');
  for (const name of ['smoke-ball', 'smoke-pond', 'smoke-waves', 'smoke-100k']) {
    score(name, 'whole frame: exact ÷ sorted', overSorted(name, 'exact'), atMost(5, 3));
  }
  for (const name of ['leaves', 'knots', 'parts']) {
    const wrong = (setup: string): number => {
      const { difference } = rowOf(name, `pellucid:${setup}`) ?? {};
      return difference?.from === 'pellucid:exact' ? difference.share : NaN;
    };
    score(name, 'whole frame: exact ÷ sorted', overSorted(name, 'exact'));
    score(name, 'whole frame: budget 8 ÷ sorted', overSorted(name, 'budget'), atMost(10));
    score(name, 'wrong pixels: budget 8 ÷ sorted', wrong('budget') / wrong('sorted'), atMost(0.25));
  }
  for (const name of ['leaves', 'parts']) {
    const whole = (technique: string): number => read(name, 'wholeMs', `webgpu:${technique}`);
    score(
      name,
      "whole frame on WebGPU: linked-list's lead over peel",
      whole('peel') / whole('linked-list'),
      atLeast(3),
    );
  }
  const draws = (technique: string): number => read('untangled', 'drawCalls', `pellucid:${technique}`);
  score('untangled', 'draw calls that exact adds', draws('exact') - draws('sorted'), atMost(0), '');

  for (const { keys, radixMs, comparisonMs } of sorts) {
    const measure = `${keys.toLocaleString('en')} keys: lead over a comparison sort`;
    score('sort', measure, comparisonMs / radixMs, atLeast(keys > 100 ? 8 : 1));
  }

  const smallestPeer = Math.min(...bundles.filter((row) => peers.includes(row.program)).map((row) => row.gzippedBytes));
  for (const { program, gzippedBytes } of bundles.filter((row) => !peers.includes(row.program))) {
    score('bundle', `${program}, gzipped`, gzippedBytes / 1e3, under(program === 'pellucid' ? 100 : 150), ' kB');
    if (smallestPeer < Infinity) score('bundle', `${program} ÷ the smallest peer`, gzippedBytes / smallestPeer);
  }
  return scores;
}
