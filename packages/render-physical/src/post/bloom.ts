import { type Image, POST_HEAD, type PostPainter, type ScreenPass, blendState } from '@pellucid/core/plugin';
import { PEAK } from './curves.ts';

/** The glow is the mean of blurs that span this many doublings of width. */
const OCTAVES = 4;
/** Light sets in softly over about this much above the threshold. */
const KNEE = 0.25;
/** No pixel gives more than this, so a glint that comes and goes between pixels does not flash. */
const MOST_LIGHT = 32;
/** In bytes nothing is above white, so the threshold is at most this share of it. */
const BYTE_THRESHOLD = 0.8;

/** Each pixel is weighed by itself, before any averaging, so that the glow does not depend on where it falls. */
const GATHER: ScreenPass = {
  name: 'gather bright light',
  fragment: `${POST_HEAD} ${PEAK}
    uniform float exposure, threshold, gain;
    void main() {
      postColor = vec4(0);
      for (int i = 0; i < 4; i++) {
        vec3 light = lightOf(texelAt(ivec2(postRect.xy) + ivec2(gl_FragCoord.xy) * 2 + ivec2(i & 1, i >> 1))).rgb * exposure;
        float peak = max(peakOf(light), 1e-6), over = max(peak - threshold, 0.0);
        postColor.rgb += light / peak * min(over / (over + ${KNEE}) * over * gain, ${MOST_LIGHT}.0) / 4.0;
      }
    }`,
};

/** Four filtered taps, `reach` texels away. A level's texel covers exactly two of the one before, whatever their sizes. */
const resample = (name: string, scale: string, reach: string): ScreenPass => ({
  name,
  fragment: `
    uniform sampler2D level;
    uniform float gain, kept;
    out vec4 color;
    void main() {
      vec2 at = gl_FragCoord.xy * ${scale}, size = vec2(textureSize(level, 0));
      color = vec4(0, 0, 0, kept);
      for (int i = 0; i < 4; i++) {
        color.rgb += textureLod(level, (at + vec2(ivec2(i & 1, i >> 1) * 2 - 1) * ${reach}) / size, 0.0).rgb * gain / 4.0;
      }
    }`,
});

/** Weights of 1, 3, 3, 1 along each side keep the light's sum and its centre. */
const HALVE = resample('halve glow', '2.0', '0.75');
const SPREAD: ScreenPass = {
  ...resample('spread glow', '0.5', '0.5'),
  state: { blend: blendState(['one', 'src alpha']) },
};

export interface BloomSettings {
  exposure: number;
  threshold: number;
  radius: number;
}

/** Without floats, white glows as if it were well above the threshold. */
function inBytes({ exposure, threshold: asked }: BloomSettings): { threshold: number; gain: number } {
  const threshold = Math.min(asked, exposure * BYTE_THRESHOLD);
  const over = Math.max(exposure - threshold, 1e-3);
  return { threshold, gain: (over + KNEE) / over ** 2 };
}

/**
 * Returns the glow, at half the viewport's size. The bright light is halved again and again, and the levels are summed
 * on the way back. Their weights follow their size against the picture's height, so any resolution looks the same.
 */
export function drawGlow({ painter, image, fillImage }: PostPainter, settings: BloomSettings): Image {
  const { width, height } = painter.view.viewport;
  const isHdr = painter.picture!.format === 'rgba16f';
  const widest = Math.log2((settings.radius * height) / 2);
  /** The share of the glow in this level and the finer ones. Level 0 has texels of two pixels. */
  const shareUpTo = (level: number): number =>
    level < 0 ? 0 : Math.min(Math.max((level + 1.5 - widest) / OCTAVES + 1, 0), 1);
  const weightOf = (level: number): number => shareUpTo(level) - shareUpTo(level - 1);

  const levels: Image[] = [];
  // At least two, so that a warm-up meets every pass.
  for (let level = 0; level < 2 || shareUpTo(level - 1) < 1; level++) {
    const size = { width: Math.ceil(width / (2 << level)), height: Math.ceil(height / (2 << level)) };
    levels.push(image(`glow ${level}`, { format: isHdr ? 'rgba16f' : 'srgba8', ...size }));
    if (level > 0) fillImage(levels[level], HALVE, { level: levels[level - 1], gain: 1, kept: 0 });
    else fillImage(levels[0], GATHER, { ...settings, gain: 1, ...(!isHdr && inBytes(settings)) });
  }
  for (let level = levels.length - 1; level > 0; level--) {
    const gain = level === levels.length - 1 ? weightOf(level) : 1;
    fillImage(levels[level - 1], SPREAD, { level: levels[level], gain, kept: weightOf(level - 1) });
  }
  return levels[0];
}
