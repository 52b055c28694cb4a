import { compareWithReference, referencePicture } from './reference.ts';
import { createStage } from './stage.ts';
import { spawnScene } from './tangles.ts';

const references = new Map();

/** Returns the function that draws a plain-data scene and scores it. A scene's reference is kept under its name. */
export function createJudge(options) {
  const { engine, camera, draw } = createStage({ size: 96, ...options });
  engine.despawn(camera);
  function judge(name, scene) {
    const remove = spawnScene(engine, scene);
    const picture = draw();
    const stats = { ...engine.stats, ...engine.transparency.stats };
    remove();
    if (!references.has(name)) references.set(name, referencePicture(scene));
    return { ...compareWithReference(picture, references.get(name)), ...stats };
  }
  return Object.assign(judge, { engine, draw });
}
