import type { DrawCall } from '@pellucid/core/backend';
import type { BlendEquation, BlendFactor, BlendState, DrawState } from '@pellucid/core/plugin';
import type { Surface } from './surface.ts';
import { hasStencil, isInteger } from './texture.ts';

const COMPARISONS = {
  less: 'less',
  lequal: 'less-equal',
  equal: 'equal',
  gequal: 'greater-equal',
  greater: 'greater',
  always: 'always',
} as const;

const COMPARISON_CODES = Object.fromEntries(Object.keys(COMPARISONS).map((name, i) => [name, i + 1]));
const CULL_CODES = { none: 0, back: 1, front: 2 };

/** A blend in WebGPU's terms. Blends that differ only in their constant share an id. */
export interface Blend {
  id: number;
  gpu: GPUBlendState;
  constant: number[] | undefined;
}

const factorOf = (factor: BlendFactor): GPUBlendFactor =>
  factor
    .replace(/ color|(?<=constant) alpha/, '')
    .replace('saturate', 'saturated')
    .replaceAll(' ', '-') as GPUBlendFactor;

/** GL ignores the factors of a minimum or a maximum, and WebGPU refuses them. */
const componentOf = (src: BlendFactor, dst: BlendFactor, equation: BlendEquation): GPUBlendComponent => ({
  operation: equation.replace(' ', '-') as GPUBlendOperation,
  ...(equation === 'min' || equation === 'max'
    ? { srcFactor: 'one', dstFactor: 'one' }
    : { srcFactor: factorOf(src), dstFactor: factorOf(dst) }),
});

const blends = new WeakMap<BlendState, Blend>();
const ids = new Map<string, number>();

function toBlend({ func, equation, color }: BlendState): Blend {
  const gpu = {
    color: componentOf(func.srcRGB, func.dstRGB, equation.rgb),
    alpha: componentOf(func.srcAlpha, func.dstAlpha, equation.alpha),
  };
  const key = JSON.stringify(gpu);
  // WebGPU has one constant factor. A blend never takes both the constant's colour and its alpha for the colour.
  const takesAlpha = [func.srcRGB, func.dstRGB].some((factor) => factor.endsWith('constant alpha'));
  const constant = key.includes('constant') ? color.map((value) => (takesAlpha ? color[3] : value)) : undefined;
  return { id: ids.get(key) ?? ids.set(key, ids.size + 1).get(key)!, gpu, constant };
}

export const blendOf = ({ blend }: DrawState): Blend | undefined =>
  blend ? (blends.get(blend) ?? blends.set(blend, toBlend(blend)).get(blend)) : undefined;

const maskOf = ({ colorMask: [r, g, b, a] }: DrawState): number => +r | (+g << 1) | (+b << 2) | (+a << 3);

/** All of a call's state but its blend, as one small number. */
export function stateKeyOf({ state, cull, clockwise }: DrawCall): number {
  const { stencil } = state;
  const flags = +state.depthWrite | (+state.alphaToCoverage << 1) | (+clockwise << 2) | (stencil?.onlyDrawn ? 8 : 0);
  const tests = COMPARISON_CODES[state.depthTest] | ((stencil ? COMPARISON_CODES[stencil.cmp] : 0) << 3);
  return flags | (maskOf(state) << 4) | (CULL_CODES[cull] << 8) | (tests << 10) | ((state.depthOffset ?? 0) << 16);
}

function depthStencilOf(state: DrawState, format: GPUTextureFormat, isFixed: boolean): GPUDepthStencilState {
  const stencil = hasStencil(format) && !isFixed ? state.stencil : null;
  const onFail = stencil?.onlyDrawn ? 'keep' : 'increment-clamp';
  const face: GPUStencilFaceState = stencil
    ? { compare: COMPARISONS[stencil.cmp], failOp: onFail, depthFailOp: onFail, passOp: 'increment-clamp' }
    : {};
  return {
    format,
    depthCompare: COMPARISONS[state.depthTest],
    depthWriteEnabled: state.depthWrite && !isFixed,
    depthBias: state.depthOffset ?? 0,
    stencilFront: face,
    stencilBack: face,
  };
}

export interface FixedState extends Pick<GPURenderPipelineDescriptor, 'primitive' | 'depthStencil' | 'multisample'> {
  targets: GPUColorTargetState[];
}

/** What GL would ignore is left out, since WebGPU refuses it. `isWritten` tells whether the shader has an output. */
export function fixedStateOf(
  { state, cull, clockwise }: DrawCall,
  surface: Surface,
  isWritten: (location: number) => boolean,
): FixedState {
  const { colors, depth, samples, isDepthFixed } = surface;
  return {
    // The picture is upside down, as WebGPU sees it.
    primitive: { cullMode: cull, frontFace: clockwise ? 'ccw' : 'cw' },
    depthStencil: depth && depthStencilOf(state, depth.format, isDepthFixed),
    multisample: {
      count: samples,
      alphaToCoverageEnabled: state.alphaToCoverage && samples > 1 && colors.length > 0 && isWritten(0),
    },
    targets: colors.map(({ format }, i) =>
      isWritten(i)
        ? { format, writeMask: maskOf(state), blend: isInteger(format) ? undefined : blendOf(state)?.gpu }
        : { format, writeMask: 0 },
    ),
  };
}
