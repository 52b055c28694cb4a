import { WARNINGS } from '../support/warnings.ts';
import { clamp01, toColor } from './color.ts';
import { type Draft, type Fields, iorOf, roughnessOf } from './draft.ts';

/** What is left of clear glass that can only be blended. Less would make it vanish. */
const BLENDED_OPACITY = 0.25;

type Transmission = Fields<'transmissionFactor', never, 'transmission'>;
type Volume = Fields<'thicknessFactor' | 'attenuationDistance', 'attenuationColor', 'thickness'>;

function addVolume({ extension, components, addMap }: Draft): void {
  const volume = extension<Volume>('volume') ?? {};
  const { thicknessFactor: thickness = 0, attenuationDistance = 0 } = volume;
  if (thickness <= 0) return;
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
  const { material, abilities, components, addMap } = draft;
  const { transmissionFactor = 0, transmissionTexture } = draft.extension<Transmission>('transmission') ?? {};
  const { metallicFactor = 1, metallicRoughnessTexture } = material.pbrMetallicRoughness ?? {};
  // Metal lets no light through, but a map may make it metal in places only.
  const share = clamp01(transmissionFactor) * (metallicRoughnessTexture ? 1 : 1 - clamp01(metallicFactor));
  if (share === 0) return;
  if (!abilities.transmission) {
    draft.warn(WARNINGS.transmission);
    components.Transparency = { mode: 'blend', opacity: opacity * (1 - share * (1 - BLENDED_OPACITY)) };
    return;
  }

  // Physical shading takes out the metal's share itself.
  const amount = abilities.physical ? clamp01(transmissionFactor) : share;
  components.Transmission = { amount, ior: iorOf(draft), roughness: clamp01(roughnessOf(draft)) };
  addMap(transmissionTexture, 'Transmission', 'map');
  if (!abilities.physical) addMap(metallicRoughnessTexture, 'shader', 'metalnessMap', clamp01(metallicFactor));
  addVolume(draft);
}
