import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { expectToCompile } from '../test-kit/type-check.ts';

/** The TypeScript of examples/src at commit 3571f67, by path. It stands for users' programs, so it is never written again. */
const RELEASED_EXAMPLES = new URL('released-examples.json.gz', import.meta.url);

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
  expectToCompile({ 'program.ts': PROGRAM }, { noUnusedLocals: false });
});

it("the examples of release 0.1 compile, unchanged, against today's types", () => {
  const sources = JSON.parse(gunzipSync(readFileSync(RELEASED_EXAMPLES)).toString());
  expect(sources['first-program.ts']).toContain('@pellucid/core');
  expectToCompile(sources);
});
