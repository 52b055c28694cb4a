import { CASES } from '../cases.ts';
import { HEIGHT, WIDTH } from '../scenes/scene.ts';
import type { Results, Row } from '../types.ts';
import { figure, scaled, table } from './format.ts';
import { compareWithTargets, type Score } from './targets.ts';

const describeDifference = ({ difference }: Row): string =>
  difference ? `${difference.verdict}: ${(100 * difference.share).toFixed(2)}% off ${difference.from}` : 'reference';

const caseTable = (rows: Row[]): string =>
  table(
    ['Engine', 'Main ms', 'Mean ms', 'CPU ms', 'Whole ms', 'Draws', 'Memory MB', 'Garbage kB', 'Frames', 'Picture'],
    rows.map((row) => [
      row.contestant,
      ...[row.mainMs, row.meanMainMs, row.cpuMs, row.wholeMs, row.drawCalls].map((value) => scaled(value)),
      scaled(row.bytes, 1e6),
      scaled(row.garbageBytes, 1e3),
      figure(row.frames),
      describeDifference(row),
    ]),
  );

const SCORE_HEADS = ['Case', 'Measure', 'Result', 'Target', 'Verdict'];

function scoreCells({ caseName, measure, value, unit, target }: Score): string[] {
  const measured = [caseName, measure, figure(value) + unit];
  if (!target) return [...measured, '', ''];
  const { relation, bound, goal } = target;
  const met = { '≥': value >= bound, '>': value > bound, '≤': value <= bound, '<': value < bound }[relation];
  const wanted = `${relation} ${figure(bound)}${unit}${goal ? ` (goal ${goal}${unit})` : ''}`;
  return [...measured, wanted, met ? 'met' : 'MISSED'];
}

function reportOn(results: Results): string {
  const { renderer, antialias, rows, sorts, bundles, failures } = results;
  const sections = [
    ...Object.entries(CASES).map(([name, { title }]) => [
      `${title} (${name})`,
      caseTable(rows.filter(({ caseName }) => caseName === name)),
    ]),
    [
      'The sort alone (sort)',
      table(
        ['Keys', 'Radix µs', 'Comparison µs'],
        sorts.map(({ keys, radixMs, comparisonMs }) => [keys, radixMs * 1e3, comparisonMs * 1e3].map(figure)),
      ),
    ],
    [
      'The first program (bundle)',
      table(
        ['Program', 'Minified kB', 'Gzipped kB', 'First picture ms'],
        bundles.map((row) => [
          row.program,
          scaled(row.minifiedBytes, 1e3),
          scaled(row.gzippedBytes, 1e3),
          figure(row.firstPictureMs),
        ]),
      ),
    ],
    ['Targets', table(SCORE_HEADS, compareWithTargets(results).map(scoreCells))],
    ['Failures', failures.map((failure) => `- ${failure}`).join('\n')],
  ];
  return [
    `## ${renderer}\n\n${WIDTH} × ${HEIGHT} pixels, ${antialias ? 'with' : 'no'} MSAA. Times are medians, but for the main thread's mean.`,
    ...sections.filter(([, body]) => body).map(([title, body]) => `### ${title}\n\n${body}`),
  ].join('\n\n');
}

/** What can be claimed: of each lead, the least that any renderer gave. */
function lesserLeads(all: Results[]): string {
  const least = new Map<string, Score>();
  for (const score of all.flatMap(compareWithTargets)) {
    const key = `${score.caseName} ${score.measure.replace(/ \(.*/, '')}`;
    if (score.measure.includes('lead over') && score.value < (least.get(key)?.value ?? Infinity)) least.set(key, score);
  }
  return `## The lesser of each lead\n\n${table(SCORE_HEADS, [...least.values()].map(scoreCells))}`;
}

export const toMarkdown = (all: Results[]): string =>
  [...all.map(reportOn), ...(all.length > 1 ? [lesserLeads(all)] : [])].join('\n\n');
