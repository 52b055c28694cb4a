import { RECORD_WORDS, addCopies, addEntityFeature, declareEntityFeature, fields } from '@pellucid/core/plugin';
import { describe, expect, it, vi } from 'vitest';
import { spyOnLinks } from '../test-kit/backend.ts';
import { holdToLeastLimits } from '../test-kit/device-limits.ts';
import { BLACK, BLUE, GREEN, RED, WHITE, createStage, expectColor } from '../test-kit/stage.ts';

const range = (count) => Array.from({ length: count }, (_, i) => i);

/** A plugin with a component of that name, whose `amount` is the first number in its table. */
const plugin =
  (name, glsl, add = declareEntityFeature) =>
  (context) => {
    const store = context.defineComponent({ name, fields: { amount: fields.number(1) } });
    const write = (entity, floats, at) => void (floats[at] = store.component.amount[entity]);
    add(context, { store, table: `table${name}`, write, ...glsl });
  };

/** Adds red, and says nothing of its needs. */
const glow = (name) =>
  plugin(
    name,
    {
      varyings: [`flat vec4 v${name}`],
      vertex: `v${name} = fetch(table${name}, entity);`,
      surface: `s.emissive.r += v${name}.x;`,
    },
    addEntityFeature,
  );

/** Adds green through varyings that only the vertex shader can work out. */
const wide = (name, count) =>
  plugin(name, {
    varyings: range(count).map((i) => `vec4 v${name}${i}`),
    vertex: range(count)
      .map((i) => `v${name}${i} = vec4(vertex.uv, 1, 1) * fetch(table${name}, entity).x;`)
      .join(''),
    surface: range(count)
      .map((i) => `s.emissive.g += v${name}${i}.z / ${count}.0;`)
      .join(''),
  });

/** Four columns, of which `columnsOf` gives the colours. */
const column = ({ pane }, i, components, Transparency = {}) =>
  pane(-2, BLACK, Transparency, { Transform: { position: [i - 1.5, 0, -2], scale: [0.5, 1, 1] }, ...components });
const columnsOf = ({ at }) => range(4).map((i) => at(i * 16 + 8, 32));

describe('any number of features', () => {
  it('are drawn in one call, on one mesh or on many, also in a tangle', () => {
    holdToLeastLimits();
    const stage = createStage();
    const { engine, draw } = stage;
    const names = range(40).map((i) => `Glow${i}`);
    names.forEach((name) => engine.use(glow(name)));
    const all = column(stage, 0, Object.fromEntries(names.map((name) => [name, { amount: 0.02 }])));
    column(stage, 1, { Glow0: { amount: 0.2 } });
    column(stage, 2, { Glow39: { amount: 0.6 } });
    column(stage, 3, {});
    const expectReds = (...reds) => columnsOf(draw()).forEach((color, i) => expectColor(color, [reds[i], 0, 0]));
    expectReds(0.8, 0.2, 0.6, 0);
    expect(engine.stats.drawCalls).toBe(1);

    // The tables outgrow their places in the shared texture, and a number in one changes.
    range(3000).forEach(() => engine.spawn());
    column(stage, 3, { Glow7: { amount: 0.4 } });
    engine.set(all, { Glow20: { amount: 0.22 } });
    expectReds(1, 0.2, 0.6, 0.4);
    engine.transparency.technique = 'peel';
    expectReds(1, 0.2, 0.6, 0.4);
  });

  it('can be switched by bits, which the later ones share', () => {
    const stage = createStage();
    const bits = [];
    const entities = range(4).map((i) => column(stage, i));
    stage.engine.use(({ renderer, scene }) => {
      for (const i of range(40)) {
        const entity = { 0: entities[0], 39: entities[2] }[i] ?? 0;
        bits.push(renderer.addFeature({ surface: `if (vEntity == ${entity}) s.emissive.b = 1.0;` }));
      }
      scene.addStyler(undefined, () => {
        scene.drawables.features[entities[0]] |= bits[0];
        scene.drawables.features[entities[2]] |= bits[39];
      });
    });
    columnsOf(stage.draw()).forEach((color, i) => expectColor(color, i % 2 ? BLACK : BLUE));
  });
});

describe('what one shader cannot hold', () => {
  it('is split into draws, which a warm-up compiles', async () => {
    holdToLeastLimits();
    const stage = createStage();
    const { engine, canvas, draw } = stage;
    ['A', 'B', 'C'].forEach(
      (name, i) => (engine.use(wide(name, 8)), column(stage, i, { [name]: { amount: (i + 1) / 4 } })),
    );
    await engine.warmUp();
    const links = spyOnLinks(canvas);
    links.mockClear();
    columnsOf(draw()).forEach((color, i) => expectColor(color, [0, ((i + 1) % 4) / 4, 0]));
    expect(engine.stats.drawCalls).toBe(3);
    expect(links).not.toHaveBeenCalled();
  });

  it('is left out of a mesh that has too much, with one warning that names it', () => {
    holdToLeastLimits();
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const stage = createStage();
    stage.engine.use(wide('Early', 8)).use(wide('Late', 8));
    column(stage, 0, { Early: { amount: 0.25 }, Late: { amount: 0.5 } });
    column(stage, 1, { Late: { amount: 0.5 } });
    const [both, late] = columnsOf(stage.draw());
    expectColor(both, [0, 0.25, 0]);
    expectColor(late, [0, 0.5, 0]);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/without the feature 'Late'.*vectors of varyings/)]]);
  });

  it('is refused when the plugin is used, and the engine goes on', () => {
    const { engine, pane, draw } = createStage();
    const samplers = (stage) => ({ [stage]: `uniform sampler2D ${range(16).map((i) => `map${i}`)};` });
    expect(() => engine.use(wide('Huge', 14))).toThrow(/'Huge' would need \d+ vectors of varyings/);
    expect(() => engine.use(plugin('Maps', samplers('fragmentHead')))).toThrow(
      /'Maps' would need 17 samplers in the fragment/,
    );
    expect(() => engine.use(({ renderer }) => void renderer.addFeature(samplers('vertexHead')))).toThrow(
      /'map0' would need 18/,
    );
    pane(-2, RED);
    expectColor(draw().centre, RED);
  });

  it('includes features that exclude each other', () => {
    const stage = createStage();
    const paint = (name, color) => ({
      fragmentHead: `vec3 paint() { return vec3(${color}); }`,
      constants: [`float v${name} = fetch(table${name}, entity).x`],
      surface: `s.emissive += paint() * v${name};`,
    });
    stage.engine
      .use(plugin('Red', paint('Red', RED)))
      .use(plugin('Green', { ...paint('Green', GREEN), excludes: ['Red'] }));
    range(4).forEach((i) => column(stage, i, { [i % 2 ? 'Green' : 'Red']: {} }));
    columnsOf(stage.draw()).forEach((color, i) => expectColor(color, i % 2 ? GREEN : RED));
  });
});

it('hooks run in the order that features declare, whichever was added first', () => {
  const stage = createStage();
  const { engine, draw } = stage;
  engine
    .use(plugin('Halve', { after: ['Add'], surface: 's.color *= 0.5;' }))
    .use(plugin('Add', { surface: 's.color += 0.8;' }));
  column(stage, 0, { Halve: {}, Add: {} });
  expectColor(columnsOf(draw())[0], [0.4, 0.4, 0.4]);
  engine.use(plugin('Hen', { after: ['Egg'] }));
  expect(() => engine.use(plugin('Egg', { after: ['Hen'] }))).toThrow("No order of hooks suits the feature 'Egg'");
});

it('a bit that is added to a batch does not outlast the frame', () => {
  const { engine, pane, draw } = createStage();
  let isTinted = true;
  engine.use(({ renderer }) => {
    const bit = renderer.addFeature({ surface: 's.color = vec3(1, 0, 0);', light: ' ' });
    renderer.addPass('overlay', (painter, view) => {
      const batch = painter.batch(view.visible);
      if (isTinted) batch.features |= bit;
      painter.draw(batch);
    });
  });
  pane(-2, WHITE);
  expectColor(draw().centre, RED);
  isTinted = false;
  expectColor(draw().centre, WHITE);
});

it('several plugins can have copies', () => {
  const stage = createStage();
  /** Draws its owner once in each of `columns`. */
  function copier(owner, columns, add) {
    let written = '';
    stage.engine.use((context) => {
      const { drawables } = context.scene;
      add(context, {
        feature: {},
        unpack: 'basis = mat3(0.5);',
        hasChanged: () => written !== columns.join(),
        write(take) {
          written = columns.join();
          const first = take(owner, columns.length, 0);
          columns.forEach((place, i) => {
            const { floats, words } = drawables.records;
            const at = (first + i) * RECORD_WORDS;
            words.copyWithin(at, owner * RECORD_WORDS, (owner + 1) * RECORD_WORDS);
            floats[at] = owner;
            floats[at + 3] = place - 1.5;
            floats[at + 11] = -2;
            drawables.spheres.set([place - 1.5, 0, -2, 1], (first + i) * 4);
          });
        },
        place: (copy, rows) => rows.set([0.5, 0, 0, drawables.spheres[copy * 4], 0, 0.5, 0, 0, 0, 0, 0.5, -2]),
        reachOf: () => undefined,
      });
    });
  }
  const [reds, blues] = [[0], [3]];
  copier(stage.pane(5, RED, {}), reds, addCopies);
  copier(stage.pane(5, BLUE, {}), blues, ({ scene }, source) => scene.addCopies(source));
  const expectColumns = (...colors) => columnsOf(stage.draw()).forEach((color, i) => expectColor(color, colors[i]));
  expectColumns(RED, BLACK, BLACK, BLUE);
  reds.push(1);
  expectColumns(RED, RED, BLACK, BLUE);
  blues.push(2);
  reds.length = 0;
  expectColumns(BLACK, BLACK, BLUE, BLUE);
  expect(stage.engine.stats.drawCalls).toBe(1);
});
