export type Warn = (warning: string) => void;

const USE_PHYSICAL = 'Call engine.use(physical()) before loading.';
const USE_ANIMATION = 'Call engine.use(animation()) before loading.';

/** Every way in which a model can be drawn other than as authored, and what would draw it. */
export const WARNINGS = {
  animations: `Animations are not played. ${USE_ANIMATION}`,
  skins: `Skins are frozen in the pose that the file gives their joints. ${USE_ANIMATION}`,
  morphTargets: `Morph targets are frozen at their default weights. ${USE_ANIMATION}`,
  manyTargets: 'A mesh with more than 64 morph targets is frozen as the file gives it. Split it, or merge some.',
  strayJoints: 'A skin whose joints are not in the scene is frozen as the file gives it. Export them together.',
  pointsAndLines: 'Points and lines are not drawn. Call engine.use(lines()) before loading.',
  deformedStrokes: 'Points and lines do not follow skins or morph targets. Export them as triangles.',
  shear: 'Shear in node matrices is dropped. Apply those transforms to the meshes before exporting.',
  cameras: 'Cameras with an impossible lens are left out. Check their field of view, near and far.',
  lights: "The file's lights are left out. Load it with { lights: true }.",
  metals: `Metals are lit like plastic, and reflect nothing. ${USE_PHYSICAL}`,
  normalMaps: `Normal maps are ignored. ${USE_PHYSICAL}`,
  occlusionMaps: `Occlusion maps are ignored. ${USE_PHYSICAL}`,
  roughnessMaps: `Metalness and roughness maps are ignored. ${USE_PHYSICAL}`,
  brightEmission: `Emission stops at white. ${USE_PHYSICAL}`,
  ownMapping: 'A map is left out where it has other texture coordinates than the base colour. Give both the same.',
  uvSets: 'Maps are left out where a mesh needs more than two sets of texture coordinates. Export it with two.',
  transmission: 'Glass is only blended: it neither tints nor bends. Use transparency() in place of leanTransparency().',
  imageFormat: 'Textures without a PNG, JPEG, WebP, AVIF or KTX2 image are left out. Export one of those.',
  missingUvs: 'Textures are left out where a mesh lacks their texture coordinates. Export it with its UVs.',
  encoding: 'The file is not in UTF-8, so letters in its names are lost. Save it as UTF-8.',
  empty: 'The scene holds no triangles. If the file has others, choose one with the scene option.',
  pointer: (pointer: string): string => `The animation of ${pointer} is not played. Change it from a system.`,
  lostTexture: (reason: string): string => `A texture is left out: ${reason}`,
  physicalExtension: (name: string): string => `The extension ${name} is ignored. ${USE_PHYSICAL}`,
  extension: (name: string): string => `The extension ${name} is ignored. Bake its effect into the model.`,
  otherModels: (names: string[]): string => `Only the first model was loaded, and not ${names.join(', ')}.`,
};
