import type { Rect } from '@pellucid/core/plugin';
import { type Draw, type Pass, createDraw, encodePass } from './pass.ts';
import type { Surface } from './surface.ts';
import type { Tracked } from './texture.ts';

/**
 * Gives WebGPU's commands the order of GL's. There an upload comes after the draws before it; here it comes before all
 * that has not been submitted. So whatever is about to be written asks for a submission, if pending commands use it.
 */
export interface Recorder {
  /** Every draw's uniforms are in this buffer. */
  readonly uniforms: GPUBuffer;
  /** The pass that has not been encoded yet. */
  readonly pass: Pass | undefined;
  /** Goes on with the open pass if it draws into `surface`, and else starts one. */
  passOn(surface: Surface): Pass;
  /** Adds a draw of one triangle, for the caller to fill in. Undefined if the scissor leaves nothing of it. */
  addDraw(surface: Surface, viewport: Rect, scissor: Rect | undefined, uniforms: Uint32Array): Draw | undefined;
  /** Ends the open pass. */
  encoder(): GPUCommandEncoder;
  use(resource: Tracked): void;
  /** Whether commands that have not been submitted use it. */
  isPending(resource: Tracked): boolean;
  willWrite(resource: Tracked): void;
  /** Runs `work` once all that is pending has been submitted, which may be at once. */
  afterSubmit(work: () => void): void;
  submit(): void;
  destroy(): void;
}

const UNIFORM_BYTES = 2 ** 20;
/** The alignment that every device accepts. */
const STEP_WORDS = 256 / 4;

export function createRecorder(device: GPUDevice): Recorder {
  const uniforms = device.createBuffer({
    size: UNIFORM_BYTES,
    usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST,
  });
  const staged = new Uint32Array(UNIFORM_BYTES / 4);
  const pass: Pass = {
    surface: undefined!,
    clears: {},
    discarded: new Set(),
    resolvesTo: undefined,
    draws: [],
    count: 0,
  };
  const waiting: (() => void)[] = [];
  let commands: GPUCommandEncoder | undefined;
  let [isOpen, stagedWords, submission] = [false, 0, 1];

  const use = (resource: Tracked): void => void (resource.usedIn = submission);

  function encoder(): GPUCommandEncoder {
    commands ??= device.createCommandEncoder();
    if (isOpen) encodePass(commands, pass);
    isOpen = false;
    return commands;
  }

  function passOn(surface: Surface): Pass {
    if (isOpen && pass.surface === surface && !pass.resolvesTo && pass.discarded.size === 0) return pass;
    if (isOpen) encoder();
    Object.assign(pass, { surface, clears: {}, resolvesTo: undefined, count: 0 }).discarded.clear();
    surface.colors.forEach(use);
    if (surface.depth) use(surface.depth);
    isOpen = true;
    return pass;
  }

  function submit(): void {
    if (isOpen || commands) {
      if (stagedWords > 0) device.queue.writeBuffer(uniforms, 0, staged, 0, stagedWords);
      device.queue.submit([encoder().finish()]);
    }
    [commands, stagedWords] = [undefined, 0];
    submission++;
    for (const work of waiting.splice(0)) work();
  }

  return {
    uniforms,
    get pass() {
      return isOpen ? pass : undefined;
    },
    passOn,
    addDraw(surface, viewport, scissor = viewport, words) {
      const [left, bottom] = [Math.max(scissor.x, 0), Math.max(scissor.y, 0)];
      const width = Math.min(scissor.x + scissor.width, surface.width) - left;
      const height = Math.min(scissor.y + scissor.height, surface.height) - bottom;
      if (!(width > 0 && height > 0 && viewport.width > 0 && viewport.height > 0)) return undefined;
      if (stagedWords + words.length > staged.length) submit();
      const draw = (passOn(surface).draws[pass.count++] ??= createDraw());
      staged.set(words, stagedWords);
      draw.uniformOffset = stagedWords * 4;
      stagedWords += Math.ceil(words.length / STEP_WORDS) * STEP_WORDS;
      copyRect(draw.viewport, viewport.x, viewport.y, viewport.width, viewport.height);
      copyRect(draw.scissor, left, bottom, width, height);
      draw.secondGroup = draw.indices = draw.blendConstant = undefined;
      draw.bufferCount = draw.first = draw.stencilReference = 0;
      draw.count = 3;
      draw.instances = 1;
      return draw;
    },
    encoder,
    use,
    isPending: ({ usedIn }) => usedIn === submission,
    willWrite: ({ usedIn }) => void (usedIn === submission && submit()),
    afterSubmit: (work) => (isOpen || commands ? void waiting.push(work) : work()),
    submit,
    destroy() {
      submit();
      uniforms.destroy();
    },
  };
}

export function copyRect(rect: Rect, x: number, y: number, width: number, height: number): void {
  rect.x = x;
  rect.y = y;
  rect.width = width;
  rect.height = height;
}
