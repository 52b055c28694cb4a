import { WARNINGS } from '../support/warnings.ts';
import { clamp01, toColor } from './color.ts';
import { type Draft, type Fields, iorOf, roughnessOf } from './draft.ts';
import { Factor } from './factors.ts';

/** What is left of clear glass that can only be blended. Less would make it vanish. */
const BLENDED_OPACITY = 0.25;

type Transmission = Fields<'transmissionFactor', never, 'transmission'>;
type Volume = Fields<'thicknessFactor' | 'attenuationDistance', 'attenuationColor', 'thickness'>;

function addVolume({ extension, components, addMap, isAnimated }: Draft): void {
  const volume = extension<Volume>('volume') ?? {};
  const { thicknessFactor = 0, attenuationDistance = 0 } = volume;
  const thickness = Math.max(thicknessFactor, 0);
  if (thickness === 0 && !isAnimated(Factor.thickness)) return;
  const dispersion = Math.max(extension<Fields<'dispersion'>>('dispersion')?.dispersion ?? 0, 0);
  // Without a distance, nothing is absorbed.
  const absorption = attenuationDistance > 0 &&
    attenuationDistance < 1e30 && {
      attenuationColor: toColor(volume.attenuationColor),
      attenuationDistance: Math.max(attenuationDistance, 1e-8),
    };
  components.Transmission = { ...components.Transmission, thickness, dispersion, ...absorption };
  addMap(volume.thicknessTexture, 'Transmission', 'thicknessMap');
}

/** `opacity` is what the alpha mode has made of the base colour's alpha. */
export function addGlass(draft: Draft, opacity: number): void {
  const { material, abilities, components, addMap, isAnimated, scales } = draft;
  const { transmissionFactor = 0, transmissionTexture } = draft.extension<Transmission>('transmission') ?? {};
  const { metallicFactor = 1, metallicRoughnessTexture } = material.pbrMetallicRoughness ?? {};
  // Metal lets no light through, but a map may make it metal in places only.
  const isEverClear = abilities.physical && abilities.transmission && isAnimated(Factor.metalness);
  const nonMetal = metallicRoughnessTexture || isEverClear ? 1 : 1 - clamp01(metallicFactor);
  const share = clamp01(transmissionFactor) * nonMetal;
  if (share === 0 && !(abilities.transmission && nonMetal > 0 && isAnimated(Factor.transmission))) return;
  if (!abilities.transmission) {
    draft.warn(WARNINGS.transmission);
    const left = 1 - share * (1 - BLENDED_OPACITY);
    components.Transparency = { mode: 'blend', opacity: opacity * left };
    scales[Factor.baseColor] = (material.alphaMode ?? 'OPAQUE') === 'OPAQUE' ? 0 : left;
    return;
  }

  // Physical shading takes out the metal's share itself.
  const amount = abilities.physical ? clamp01(transmissionFactor) : share;
  if (!abilities.physical) scales[Factor.transmission] = nonMetal;
  components.Transmission = { amount, ior: iorOf(draft), roughness: clamp01(roughnessOf(draft)) };
  addMap(transmissionTexture, 'Transmission', 'map');
  if (!abilities.physical) addMap(metallicRoughnessTexture, 'shader', 'metalnessMap', clamp01(metallicFactor));
  addVolume(draft);
}
