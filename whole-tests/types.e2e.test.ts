import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { ROOT } from '../scripts/paths.js';

/** The compiler also fails on an expected error that does not come. */
const PROGRAM = `
import { type Engine, type EngineWith, type Plugin, createEngine, lines, picking, screenshot } from '@pellucid/core';
import { physical } from '@pellucid/render-physical';
import { type TechniqueName, type TransparencyOptions, leanTransparency, shadows, transparency } from '@pellucid/render-transparency';
import type { Technique } from '@pellucid/render-transparency/technique';

declare const canvas: HTMLCanvasElement, name: string, builtIn: TechniqueName | undefined, own: Technique;
declare const options: TransparencyOptions, some: Technique[] | undefined, silent: Plugin;
const score = () => ({ api: { score: 0 } });

type Game = EngineWith<[typeof transparency, typeof physical, typeof shadows, typeof picking, typeof silent, typeof score]>;
const game: Game = createEngine({ canvas }).use(transparency()).use(physical()).use(shadows()).use(picking()).use(score);
game.spawn({ Mesh: {}, Fade: { opacity: 0.5 }, Physical: {}, Shadows: { cast: false } });
game.pick(game.score, game.transparency.maxLayers);
const plain: Engine = game;
void screenshot(game);
// @ts-expect-error
const lacking: Game = createEngine({ canvas }).use(transparency());
// @ts-expect-error
game.spawn({ Fade: { opacty: 0.5 } });
// @ts-expect-error
game.createLines({ positions: [] });
// @ts-expect-error
(plain.use(lines()) satisfies EngineWith<[typeof lines]>).spawn({ Fade: {} });

transparency({ technique: 'exact' });
transparency({ technique: name });
transparency({ technique: builtIn });
transparency({ technique: own });
transparency({ technique: name ? own : 'peel' });
transparency({ technique: 'mine', techniques: [own] });
transparency({ technique: 'mine', techniques: some });
transparency(options);
transparency({ ...options, maxLayers: 8 });
leanTransparency({ technique: options.technique });
const passedOn = (given: Parameters<typeof transparency>[0]) => transparency(given);
const generic = <Name extends TechniqueName>(technique: Name) => transparency({ technique });
game.transparency.technique = 'mine';
game.spawn({ TransparencyView: { technique: 'mine' } });
// @ts-expect-error
transparency({ technique: 'exatc' });
// @ts-expect-error
transparency({ technique: name ? 'exact' : 'peal' });
// @ts-expect-error
leanTransparency({ technique: 'sortd', maxLayers: 8 });
// @ts-expect-error
transparency({ tecnique: 'exact' });

game.clearColor = '#123';
const alpha: number = game.clearColor[3];
game.spawn({ Transform: { euler: [0, 1, 0] }, Light: { color: 0xff8000 }, Camera: { clearColor: 'navy' } });
`;

it('the types take what is right, and refuse what is misspelt or missing', () => {
  // Inside the checkout, so that the program finds the dependencies.
  const folder = mkdtempSync(join(ROOT, 'samples-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const config = { extends: '../tsconfig.json', compilerOptions: { noUnusedLocals: false }, include: ['.'] };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  writeFileSync(join(folder, 'program.ts'), PROGRAM);
  const { status, stdout } = spawnSync('npx', ['tsc', '-p', folder], { cwd: ROOT, encoding: 'utf8' });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});
