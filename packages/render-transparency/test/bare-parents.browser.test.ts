import { expect, it, onTestFinished, vi } from 'vitest';
import { RED, createStage, expectColor } from '../../../test-kit/stage.ts';

function watch() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  return { ...createStage(), warnings: () => warn.mock.calls.map(String) };
}

const EDITS = {
  Transparency: (engine, { root }) => engine.set(root, { Transparency: { opacity: 0.5 } }),
  parent: (engine, { root, node }) => engine.set(node, { Transform: { parent: root } }),
  Mesh: (engine, { leaf, geometry }) => engine.set(leaf, { Mesh: { geometry, color: RED, unlit: true } }),
};

it.each(Object.keys(EDITS))('Transparency above a mesh warns once, and names Fade, when the %s comes last', (last) => {
  const { engine, square, draw, warnings } = watch();
  const [root, node] = [0, 1].map(() => engine.spawn({ Transform: {} }));
  const model = {
    root,
    node,
    leaf: engine.spawn({ Transform: { parent: node, position: [0, 0, -2] } }),
    geometry: square,
  };
  for (const [name, edit] of Object.entries(EDITS)) if (name !== last) edit(engine, model);
  draw();
  expect(warnings()).toEqual([]);
  EDITS[last](engine, model);
  draw();
  expectColor(draw().centre, RED);
  expect(warnings()).toEqual([expect.stringMatching(`Transparency of entity ${root} does nothing.*Fade`)]);
});

it('a parent with a Mesh of its own, even a hidden one, gets no warning', () => {
  const { pane, draw, warnings } = watch();
  for (const visible of [true, false]) {
    pane(-1, RED, undefined, { Transform: { parent: pane(-1, RED, { opacity: 0.5 }, { Mesh: { visible } }) } });
  }
  draw();
  expect(warnings()).toEqual([]);
});
