export type Warn = (warning: string) => void;

/** Every way in which a model can be drawn other than as authored. */
export const WARNINGS = {
  animations: 'Animations are not played.',
  skins: 'Skins are frozen in the pose that the file gives their joints.',
  morphTargets: 'Morph targets are frozen at their default weights.',
  pointsAndLines: 'Points and lines are not drawn.',
  shear: 'Shear in node matrices is dropped.',
  cameras: 'Cameras with an impossible lens are left out.',
  normalMaps: 'Normal maps are ignored.',
  occlusionMaps: 'Occlusion maps are ignored.',
  roughnessMaps: 'Metalness and roughness maps are ignored.',
  emissiveMapping: 'Emission is left out where its map has other texture coordinates than the base colour.',
  transmission: 'Transmission is approximated by blending, without refraction.',
  imageFormat: 'Textures without a PNG, JPEG, WebP or AVIF image (KTX2, for one) are left out.',
  missingUvs: 'Textures are left out where a mesh lacks their texture coordinates.',
  encoding: 'The file is not in UTF-8, so letters in its names are lost.',
  empty: 'The scene holds no triangles.',
  extension: (name: string): string => `The extension ${name} is ignored.`,
  otherModels: (names: string[]): string => `Only the first model was loaded, and not ${names.join(', ')}.`,
};
