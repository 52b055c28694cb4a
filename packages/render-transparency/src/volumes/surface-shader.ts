import type { Feature, ScreenPass } from '@pellucid/core/plugin';
import { OVER } from '../blending/blend.ts';
import { OUTPUT, Output } from '../flags.ts';
import { BODIES } from '../media/body-shader.ts';
import { gridLookupShader } from './grid-layout.ts';
import { rayShader } from './ray-shader.ts';
import { Detail, type Room, definesOf } from './variant.ts';
import { sweepShader } from './sweep-shader.ts';

/** `crossAir(end)` leaves what the air up to there lets through, and the light that it adds, in the picture's terms. */
const airShader = (room: Room, details: number): string => `
  #define AIR
  ${definesOf(details)}
  vec3 airPassed, airLight;
  ${rayShader(room)}
  ${details & Detail.AIR_GRID ? gridLookupShader(room) : sweepShader(room)}`;

/**
 * What is behind a fragment has all the air in front of it already, so the fragment brings that only for the share
 * which it covers. Then any order of drawing is as right as it is without volumes. Light and filters cover nothing.
 */
const THROUGH_AIR = `
  crossAir(aimRay(vFromEye + (s.position - vPosition)));
  int kind = ${OUTPUT};
  bool isWeakened = kind >= ${Output.additive} && kind <= ${Output.subtract};
  float cover = isWeakened ? 0.0 : kind == ${Output.opaque} ? s.opacity : kind == ${Output.custom} ? 1.0 : color.a;
  color.rgb = color.rgb * airPassed + airLight * cover;
  #ifdef TRANSMISSION
    if (isGlass) {
      glazing.own = glazing.own * airPassed + airLight * glazing.cover;
      glazing.fog = glazing.fog * airPassed + airLight * glazing.cover;
      color.rgb = ownLight(passedThrough(glazing.thickness));
    } else
  #endif
  if (isWeakened) color.a *= airPassed.g;`;

export const airFeature = (room: Room, details: number): Feature => ({
  name: 'volumes',
  after: ['blended', 'cutout', 'Glass', 'Fade', 'media', 'Transmission'],
  reads: ['position'],
  fragmentSamplers: details & Detail.AIR_GRID ? ['sampler2D airGrid'] : [],
  fragmentHead: airShader(room, details),
  output: THROUGH_AIR,
});

/** Where nothing solid has been drawn, the air reaches to the far plane. */
export const backgroundPass = (room: Room, details: number): ScreenPass => ({
  name: 'volumes over the background',
  fragment: `
    uniform sampler2D airGrid;
    uniform mat3 airRays;
    uniform vec4 airViewport;
    out vec4 color;
    ${BODIES}
    ${airShader(room, details)}
    void main() {
      aimRay(airRays * vec3((gl_FragCoord.xy - airViewport.xy) / airViewport.zw * 2.0 - 1.0, 1));
      crossAir(AIR_END);
      color = boundedColor(vec4(airLight, 1.0 - airPassed.g));
    }`,
  state: { blend: OVER, depthTest: 'lequal' },
  isFar: true,
});
