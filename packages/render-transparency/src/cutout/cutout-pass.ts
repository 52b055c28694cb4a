import { type DrawState, type Painter, type Queue, type ScreenPass, blendState } from '@pellucid/core/plugin';
import { HybridPart } from '../flags.ts';

const HARD: Partial<DrawState> = { blend: null, depthWrite: true };

/** Alpha-to-coverage writes its alpha too. Taking the larger keeps an opaque picture opaque. */
const SMOOTH: Partial<DrawState> = {
  blend: blendState(['one', 'zero'], ['one', 'one', 'max']),
  depthWrite: true,
  alphaToCoverage: true,
};

/** Over a clear background the larger alpha is the edge's own, so every sample that has a depth is made solid after. */
const SOLIDIFY: ScreenPass = {
  name: 'solidify',
  fragment: 'out vec4 color; void main() { color = vec4(1); gl_FragDepth = 1.0; }',
  state: { depthTest: 'greater', colorMask: [false, false, false, true] },
};

export function drawCutouts(painter: Painter, queue: Queue): void {
  if (queue.count === 0) return;
  const coversSamples = painter.samples > 1;
  const uniforms = { samplesToCover: painter.samples, hybridPart: HybridPart.solid };
  painter.draw(painter.batch(queue), undefined, uniforms, coversSamples ? SMOOTH : HARD);
  if (coversSamples && painter.picture && !painter.view.hasOpaqueBackground) painter.fill(SOLIDIFY);
}
