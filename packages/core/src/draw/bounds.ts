import { type DrawState, OPAQUE_STATE, blendState } from '../gpu/draw-state.ts';
import type { Program } from '../gpu/program.ts';
import type { ScreenPass } from './programs.ts';

/** Cuts light off at white, sample by sample. Were it averaged first, one bright sample would fill its pixel. */
export const CLAMP: ScreenPass = {
  name: 'clamp',
  fragment: 'out vec4 color; void main() { color = vec4(1); }',
  state: { blend: blendState(['one', 'one', 'min']) },
};

/** By the bound of alpha: 0 or 1. */
const BOUNDING = (['max', 'min'] as const).map((equation): DrawState => ({
  ...OPAQUE_STATE,
  blend: blendState(['one', 'one', 'max'], ['one', 'one', equation]),
  depthTest: 'always',
  depthWrite: false,
}));

/**
 * Floats are not clamped as they are blended, and what is blended next would go wrong on negative light. So a draw that
 * may leave the range is followed by the same triangles again, with a blend that only pulls the picture back into it.
 */
export const keptInBounds = (program: Program): Program => ({
  ...program,
  draw(call) {
    program.draw(call);
    const { blend } = call.state;
    if (!blend?.overshoots) return;
    const boundAlpha = Number(!blend.equation.alpha.endsWith('subtract'));
    program.draw({ ...call, state: BOUNDING[boundAlpha], uniforms: [{ boundAlpha }, ...call.uniforms] });
  },
});
