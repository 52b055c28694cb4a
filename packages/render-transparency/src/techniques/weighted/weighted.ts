import {
  type MeshPass,
  OPAQUE_STATE,
  type ScreenPass,
  blendState,
  createQueue,
  resetQueue,
} from '@pellucid/core/plugin';
import { SOLID } from '../../blending/blend-shader.ts';
import { OVER } from '../../blending/blend.ts';
import { privateDepth } from '../../screen/private-depth.ts';
import { createRegion, findRegion } from '../../screen/region.ts';
import type { Technique } from '../contract.ts';

/** An average would let what is behind a solid fragment show through, so those are drawn first, with depth. */
const SOLIDS: MeshPass = {
  name: 'weighted solids',
  main: `if (color.a < ${SOLID}) discard; fragColor = vec4(color.rgb, 1);`,
  state: OPAQUE_STATE,
};

/**
 * WebGL2 has one blend state for all attachments: here colour channels add up, and alpha multiplies. Weights run from 8
 * down to 1 across the queue's own depths, so they suit any scale, and a half float cannot overflow on them.
 *
 * Light beyond a fragment's alpha is summed apart. With `hdr` a bright surface is averaged whole, so that others dim it,
 * unless it covers too little for half floats to tell; and the weights are smaller, to leave room for it.
 */
const ACCUMULATE: MeshPass = {
  name: 'weighted sums',
  head: `
    uniform vec2 depthRange;
    layout(location = 0) out vec4 colorSum;
    layout(location = 1) out vec4 weightSum;
    layout(location = 2) out vec4 lightSum;`,
  main: `
    if (color.a >= ${SOLID}) discard;
    float weight = exp2(3.0 * clamp((depthRange.y - vDepth) / (depthRange.y - depthRange.x + 1e-9), 0.0, 1.0));
    vec3 covering = min(color.rgb, color.a);
    #ifdef HDR
      if (color.a > 0.05) covering = min(color.rgb, color.a * max(s.color, 1.0));
      weight /= 8.0;
    #endif
    colorSum = vec4(covering * weight, color.a);
    weightSum = vec4(color.a * weight);
    lightSum = vec4(min(color.rgb - covering, PICTURE_MAX), 0);`,
  state: { blend: blendState(['one', 'one'], ['zero', 'one minus src alpha']), depthWrite: false },
};

const COMPOSITE: ScreenPass = {
  name: 'weighted composite',
  fragment: `
    uniform sampler2D colorSum, weightSum, lightSum, solids;
    uniform bool hasSolids;
    out vec4 color;
    void main() {
      ivec2 pixel = ivec2(gl_FragCoord.xy);
      vec4 sum = min(texelFetch(colorSum, pixel, 0), 65504.0);
      vec3 average = sum.rgb / clamp(texelFetch(weightSum, pixel, 0).r, 1e-5, 65504.0);
      color = vec4(average, 1) * (1.0 - sum.a);
      color.rgb += boundedTexel(texelFetch(lightSum, pixel, 0)).rgb;
      if (hasSolids) color += texelFetch(solids, pixel, 0) * sum.a;
      color = min(color, PICTURE_MAX);
    }`,
  state: { blend: OVER },
};

/** Weighted blended order-independent transparency, after McGuire and Bavoil (2013). */
export const weightedTechnique: Technique = {
  name: 'weighted',
  blends: ['alpha', 'premultiplied', 'additive'],
  extensions: ['EXT_color_buffer_float'],
  needsSceneDepth: true,
  rehearse: () => (painter, queue) => {
    const batch = painter.batch(queue);
    privateDepth(painter);
    for (const pass of [SOLIDS, ACCUMULATE]) painter.draw(batch, pass);
    painter.fill(COMPOSITE);
  },
  create({ scene, mayBeSolid }) {
    const region = createRegion();
    const candidates = createQueue();

    return (painter, queue) => {
      painter.scissor(findRegion(region, scene, painter.view, queue));
      const depth = privateDepth(painter);
      const [colorSum, lightSum] = ['colour', 'light'].map((name) =>
        painter.image(`${name} sum`, { format: 'rgba16f' }),
      );
      const weightSum = painter.image('weight sum', { format: 'r16f' });

      const entities = resetQueue(candidates, queue.count);
      for (let i = 0; i < queue.count; i++)
        if (mayBeSolid(queue.entities[i])) entities[candidates.count++] = queue.entities[i];
      const hasSolids = candidates.count > 0;
      const solids = hasSolids ? painter.image('solids', { format: 'rgba16f' }) : colorSum;
      if (hasSolids) {
        painter.target({ colors: [solids], depth });
        painter.clear({ color: [0, 0, 0, 0] });
        painter.draw(painter.batch(candidates), SOLIDS);
      }

      painter.target({ colors: [colorSum, weightSum, lightSum], depth });
      painter.clear({ color: [0, 0, 0, 1] });
      painter.draw(painter.batch(queue), ACCUMULATE, { depthRange: [region.nearest, region.farthest] });
      painter.target();
      painter.fill(COMPOSITE, { colorSum, weightSum, lightSum, solids, hasSolids });
    };
  },
};
