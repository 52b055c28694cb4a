import { type BlendState, type MeshPass, type ScreenPass, blendState, copyQueue } from '@pellucid/core/plugin';
import { OVER, UNDER } from '../../blending/blend.ts';
import { decalsOf } from '../../queue/decals.ts';
import { LAYER_DEPTH, SKIP_CLEAR } from '../../screen/layer-depth.ts';
import { privateDepth } from '../../screen/private-depth.ts';
import { createRegion, findRegion } from '../../screen/region.ts';
import { createSequence } from '../../shells/sequence.ts';
import { type Technique, perPixel, reportLayers } from '../contract.ts';
import { createQueueCounter, rehearseLayers } from '../layered.ts';
import { pixelContextOf } from '../pixel-context.ts';

/**
 * Blending by maximum keeps the extremes of (−key, key), and the one colour that is not zero. `left` is the nearest and
 * the farthest key not yet peeled. Equal keys would be merged into one surface, so the last bits of the depth give way
 * to the entity's id.
 *
 * Two programs need not arrive at the same key, so this one also draws the middle: all that is left, as one layer.
 */
const PEEL_TWO: MeshPass = {
  name: 'dual peel',
  head: `${LAYER_DEPTH.head}
    uniform sampler2D range;
    uniform bool isFirst, isMiddle;
    layout(location = 0) out vec4 farColor;
    layout(location = 1) out vec4 nearColor;
    layout(location = 2) out vec4 nextRange;`,
  main: `${LAYER_DEPTH.depth} ${SKIP_CLEAR}
    float key = uintBitsToFloat(floatBitsToUint(depth) & ~15u | uint(~vEntity & 15));
    vec2 left = isFirst ? vec2(0, 1) : texelFetch(range, ivec2(gl_FragCoord.xy), 0).rg * vec2(-1, 1);
    if (key < left.x || key > left.y) discard;
    nextRange = key > left.x && key < left.y ? vec4(-key, key, 0, 0) : vec4(-1);
    nearColor = key == left.x ? color : vec4(0);
    farColor = isMiddle || key == left.y && key != left.x ? color : vec4(0);
    // As a picture of bytes would.
    if (isMiddle) farColor = boundedColor(farColor);`,
  state: { blend: blendState(['one', 'one', 'max']), depthWrite: false },
};

const IN_QUEUE_ORDER = { blend: OVER };

const composite = (blend: BlendState): ScreenPass => ({
  name: 'dual peel composite',
  fragment: `
    uniform sampler2D layer;
    out vec4 color;
    void main() { color = boundedTexel(texelFetch(layer, ivec2(gl_FragCoord.xy), 0)); }`,
  state: { blend },
});

const [LAY_OVER, LAY_UNDER] = [OVER, UNDER].map(composite);

/** Dual depth peeling, after Bavoil and Myers (2008): the nearest and the farthest layer in each pass. */
export const dualPeelTechnique: Technique = /* @__PURE__ */ perPixel({
  name: 'dual-peel',
  blends: ['alpha', 'premultiplied', 'additive'],
  extensions: ['EXT_color_buffer_float', 'EXT_float_blend'],
  needsSceneDepth: true,
  rehearse: (given) => (painter, queue) => {
    rehearseLayers(given, painter, painter.batch(queue), [PEEL_TWO]);
    for (const pass of [LAY_OVER, LAY_UNDER]) painter.fill(pass);
  },
  create(given) {
    const context = pixelContextOf(given);
    const { scene, stats, ties, sequencer } = context;
    const decals = decalsOf(context.parts.context);
    const countLayers = createQueueCounter(context);
    const sequence = createSequence();
    const scissor = createRegion();

    return (painter, queue, maxLayers) => {
      ties.gatherShells(copyQueue(sequence.queue, queue));
      const counts = countLayers(painter, sequence.queue);
      const passes = Math.ceil(Math.min(counts.deepest, maxLayers) / 2);
      reportLayers(stats, counts.deepest, passes * 2);
      painter.scissor(findRegion(scissor, scene, painter.view, queue));
      const depth = privateDepth(painter);
      const ranges = [0, 1].map((i) => painter.image(`range ${i}`, { format: 'rg32f' }));
      const [near, far, front] = ['near', 'far', 'front'].map((name) => painter.image(name, { format: 'rgba16f' }));
      // With the features of all, no stretch has its shader replaced between two passes.
      sequencer.pack(painter, sequence, scene.featuresOf(queue));
      // A decal is lifted in front of the nearest surface, and depths in front of this one would all count as equal.
      const lift = decals.areIn(queue) ? Math.abs(counts.nearest) / 2 + 1 / Math.abs(painter.view.projection[5]) : 0;
      const nearestDepth = counts.nearest - lift;
      painter.target({ colors: [front] });
      painter.clear({ color: [0, 0, 0, 0] });

      // Pass 0 finds the first two layers. Each later one takes their colours, and finds the next two.
      for (let pass = 0; pass <= passes; pass++) {
        const target = { colors: [far, near, ranges[pass % 2]], depth };
        const uniforms = { nearestDepth, range: ranges[1 - (pass % 2)], isFirst: pass === 0, isMiddle: false };
        painter.target(target);
        painter.clear({ color: [-1, -1, -1, -1] });
        sequencer.draw(painter, sequence, PEEL_TWO, uniforms, { target, scissor });
        if (pass === 0) continue;
        painter.target({ colors: [front] });
        painter.fill(LAY_UNDER, { layer: near });
        painter.target();
        painter.fill(LAY_OVER, { layer: far });
      }
      // Whatever is left, past the limit or missed by the count, is blended in the queue's own order.
      const target = { colors: [far], depth };
      const uniforms = { nearestDepth, range: ranges[passes % 2], isFirst: false, isMiddle: true };
      painter.target(target);
      painter.clear({ color: [0, 0, 0, 0] });
      sequencer.draw(painter, sequence, PEEL_TWO, uniforms, { target, scissor, state: IN_QUEUE_ORDER });
      painter.target();
      painter.fill(LAY_OVER, { layer: far });
      painter.fill(LAY_OVER, { layer: front });
    };
  },
});
