import type { DrawConfig, Regl } from 'regl';
import { blendState } from '../gpu/draw-state.ts';
import type { DrawCall } from '../gpu/program.ts';
import type { Facade } from './facade.ts';

/** Sets the state and the attributes, and draws with whatever program is in use. */
export type Command = (call: DrawCall) => void;

const NO_BLEND = blendState(['one', 'zero']);
const NO_STENCIL = { cmp: 'always', ref: 0 };
const COUNT_ALL = { fail: 'increment', zfail: 'increment', zpass: 'increment' };
const COUNT_DRAWN = { fail: 'keep', zfail: 'keep', zpass: 'increment' };
const NO_OFFSET = { factor: 0, units: 0 };

const from =
  <Value>(read: (call: DrawCall) => Value) =>
  (_: unknown, call: DrawCall): Value =>
    read(call);

/** regl ignores a dynamic `blend` as a whole, so each field is dynamic by itself. */
const stateOptions = (): object => ({
  blend: {
    enable: from(({ state }) => state.blend !== null),
    func: from(({ state }) => (state.blend ?? NO_BLEND).func),
    equation: from(({ state }) => (state.blend ?? NO_BLEND).equation),
    color: from(({ state }) => (state.blend ?? NO_BLEND).color),
  },
  depth: { enable: true, func: from(({ state }) => state.depthTest), mask: from(({ state }) => state.depthWrite) },
  cull: { enable: from(({ cull }) => cull !== 'none'), face: from(({ cull }) => (cull === 'front' ? cull : 'back')) },
  frontFace: from(({ clockwise }) => (clockwise ? 'cw' : 'ccw')),
  colorMask: from(({ state }) => state.colorMask),
  elements: from(({ elements }) => elements),
  primitive: 'triangles',
  offset: from(({ first }) => first),
  count: from(({ count }) => count),
  instances: from(({ instances }) => instances),
});

/** regl sets every option that a command has in every draw, so these are left to the draws that use them. */
const rareOptions = (): object => ({
  stencil: {
    enable: from(({ state }) => state.stencil !== null),
    func: from(({ state }) => state.stencil ?? NO_STENCIL),
    op: from(({ state }) => (state.stencil?.onlyDrawn ? COUNT_DRAWN : COUNT_ALL)),
  },
  polygonOffset: {
    enable: from(({ state }) => Boolean(state.depthOffset)),
    offset: from(({ state }) => (state.depthOffset ? { factor: 0, units: state.depthOffset } : NO_OFFSET)),
  },
  sample: { alpha: from(({ state }) => state.alphaToCoverage) },
});

/**
 * Gives the regl command for a set of attributes. Programs share these few: a command of its own would cost each
 * some 180 kB of generated code.
 */
export function createCommands(regl: Regl, facade: Facade): (attributes: string[]) => Command {
  const commands = new Map<string, Command>();

  function create(names: string[], label: string): Command {
    const attributes = Object.fromEntries(names.map((name) => [name, from((call) => call.attributes[name])]));
    const compile = (more?: object): Command =>
      facade.withAttributes(names, () =>
        regl({ ...stateOptions(), ...more, vert: label, frag: label, attributes } as DrawConfig),
      );
    const usual = compile();
    let full: Command | undefined;
    return (call) => {
      const { stencil, depthOffset, alphaToCoverage } = call.state;
      if (stencil || depthOffset || alphaToCoverage) (full ??= compile(rareOptions()))(call);
      else usual(call);
    };
  }

  return (names) => {
    // regl tells programs apart by their source, for which this stands in.
    const label = `attributes ${names}`;
    return commands.get(label) ?? commands.set(label, create(names, label)).get(label)!;
  };
}
