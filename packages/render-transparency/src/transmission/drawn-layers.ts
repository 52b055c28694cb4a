// Slabs are counted pixel by pixel, so beside a piece of glass a deeper slab, drawn already, can hold something nearer:
//
//     eye ──▶  ring  ring  water       here the water is in slab 2
//     eye ──▶              water       here in slab 0, and by then the ring's far side is in the picture
//
// So an image tells glass how near the drawn layers are, in three bytes, and in the first, whose turn it is.
import { OPAQUE_STATE, type ScreenPass } from '@pellucid/core/plugin';
import { LAYER_DEPTH } from '../screen/layer-depth.ts';
import { glassPass } from './glass-pass.ts';

const OWN_BYTE = 'uint(vEntity % 255 + 1)';

export const PASSED_LAYER: ScreenPass = {
  name: 'passed layer',
  fragment: `
    ${LAYER_DEPTH.head}
    uniform sampler2D passedBorder;
    uniform vec4 passedRect;
    out vec4 color;
    void main() {
      bool hasBorder = all(greaterThan(vec4(gl_FragCoord.xy, passedRect.zw), vec4(passedRect.xy, gl_FragCoord.xy)));
      float border = hasBorder ? texelFetch(passedBorder, ivec2(gl_FragCoord.xy), 0).r : 1.0;
      color = unpackBytes(floatBitsToUint(${LAYER_DEPTH.viewDepthOf('border')}) & ~255u);
    }`,
};

export const OWN_LAYER = glassPass('own layer', '', `fragColor = unpackBytes(${OWN_BYTE});`, {
  ...OPAQUE_STATE,
  colorMask: [true, false, false, false],
});

/** GLSL. Where it is this mesh's turn, all that has been drawn lies behind it, however near. */
export const DRAWN_LAYERS = `
  uniform sampler2D drawnLayers;
  uniform bool hasDrawnLayers;
  bool isDrawnBefore(vec2 pixel) {
    uint word = wordAt(drawnLayers, pixel);
    return (word & 255u) != ${OWN_BYTE} && uintBitsToFloat(word & ~255u) < vDepth;
  }`;
