import type { BakedImage, Painter, ScreenPass, View } from '@pellucid/core/plugin';
import { ENVIRONMENT_LIGHT } from './atlas.ts';
import { PANORAMA_UV } from './panorama.ts';

/** A camera without perspective would see one point of the sky, so it is shown this much of it: tan(45° ÷ 2). */
const FLAT_LENS = 0.414;

/**
 * It lies at the far plane, so that it covers nothing that a host has drawn. A blurred cell is only a few texels wide
 * on the screen, and a ring of samples hides them.
 */
const skyPass = (name: string, light: string): ScreenPass => ({
  name,
  fragment: `
    uniform sampler2D sky;
    uniform vec4 skyLens;
    uniform float skyBlur;
    out vec4 color;
    ${ENVIRONMENT_LIGHT}
    ${PANORAMA_UV}
    void main() {
      vec3 toward = normalize(cameraAxes * vec3(gl_FragCoord.xy * skyLens.xy + skyLens.zw, -1)), light = vec3(0);
      ${light}
      color = boundedColor(vec4(light, 1));
      #ifndef LINEAR_OUTPUT
        color.rgb = toOpenSrgb(color.rgb);
      #endif
      gl_FragDepth = 1.0;
    }`,
  state: { depthTest: 'lequal' },
});

const SHARP = skyPass(
  'sky',
  `float level = log2(length(dFdy(toward)) * float(textureSize(sky, 0).y) / 3.141593);
  light = textureLod(sky, panoramaUv(intoEnvironment(toward)), level).rgb * environmentTurn.z;`,
);

const BLURRED = skyPass(
  'blurred sky',
  `float radius = min(skyBlur * skyBlur * 0.5, 0.05);
  for (float turn = 0.0; turn < 6.0; turn += 1.047198) {
    light += environmentLight(toward + cameraAxes * vec3(cos(turn), sin(turn), 0) * radius, skyBlur) / 6.0;
  }`,
);

const skyLens = new Float32Array(4);

/** From a pixel to the point that it shows, one unit in front of the camera. */
function aimLens({ viewport, projection, isOrthographic }: View): void {
  for (let axis = 0; axis < 2; axis++) {
    const [start, size] = axis ? [viewport.y, viewport.height] : [viewport.x, viewport.width];
    const zoom = isOrthographic ? projection[axis * 5] / Math.abs(projection[5]) / FLAT_LENS : projection[axis * 5];
    skyLens[axis] = 2 / size / zoom;
    skyLens[axis + 2] = ((isOrthographic ? 0 : projection[8 + axis]) - 1 - (2 * start) / size) / zoom;
  }
}

export function drawSky(painter: Painter, sky: BakedImage, skyBlur: number): void {
  const { view } = painter;
  aimLens(view);
  painter.fill(skyBlur > 0 ? BLURRED : SHARP, { sky, skyLens, skyBlur });
  if (painter.picture) view.hasOpaqueBackground = true;
}
