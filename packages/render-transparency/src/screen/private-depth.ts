import type { Image, Painter, ScreenPass } from '@pellucid/core/plugin';
import { NO_COLOR } from '@pellucid/core/plugin';

/**
 * The scene's depth comes from one sample of each pixel, which is off its centre under MSAA. Half a pixel's slope is
 * added then, or a decal would sink into the surface that it lies on. The gentler side gives the slope, so that a
 * silhouette adds nothing.
 */
const COPY_DEPTH: ScreenPass = {
  name: 'private depth',
  fragment: `
    uniform sampler2D source;
    uniform float slack;
    float depthAt(int x, int y) {
      return texelFetch(source, clamp(ivec2(gl_FragCoord.xy) + ivec2(x, y), ivec2(0), textureSize(source, 0) - 1), 0).r;
    }
    void main() {
      float depth = depthAt(0, 0);
      if (slack > 0.0) {
        vec4 steps = abs(vec4(depthAt(-1, 0), depthAt(1, 0), depthAt(0, -1), depthAt(0, 1)) - depth);
        depth += slack * (min(steps.x, steps.y) + min(steps.z, steps.w));
      }
      gl_FragDepth = depth + 1.2e-7;
    }`,
  state: { depthWrite: true, colorMask: NO_COLOR },
};

/**
 * Fills the scissor rectangle of a working image with the scene's depth, to test against and write to without touching
 * the scene's own. It becomes the target. The scene's depth must be available.
 */
export function privateDepth(painter: Painter, samples = 1, name = 'private depth'): Image {
  const source = painter.sceneDepth();
  const depth = painter.image(name, { format: 'depth-stencil', samples });
  painter.target({ depth });
  painter.fill(COPY_DEPTH, { source, slack: painter.samples > 1 ? (samples > 1 ? 0.9 : 0.5) : 0 });
  return depth;
}

/** For a sampler that will not be read, but must have something bound. */
export const standInImage = (painter: Painter): Image =>
  painter.image('no depth', { format: 'rgba8', width: 1, height: 1 });

/** The same for a sampler of integers. */
export const standInWords = (painter: Painter): Image =>
  painter.image('no words', { format: 'rg32ui', width: 1, height: 1 });
