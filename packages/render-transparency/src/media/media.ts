// Things inside measured glass. A camera's view goes without them. They are drawn in inner views, where each takes the
// absorption of its own depth, and the glass lays those pictures over what it bends of the rest:
//
//     the camera's view          an inner view           the glass
//     wall ░░░░░░░░░░░░     +       ><>    ))      ─▶    wall, bent; and the fish where Snell's law puts them
//
// So nothing inside hides the background from the glass, nothing is seen twice, and every technique works there as
// anywhere. With the camera inside it is the other way round: inner views hold the world outside, and the mirror image.
import { Faces, type Image, type Painter, type PluginContext, type View, createQueue } from '@pellucid/core/plugin';
import { edgesOf } from '../screen/region.ts';
import type { GlassStyle } from '../transmission/style.ts';
import { ABSORB_BACKGROUND, MEDIA } from './body-shader.ts';
import { createGuide, listWhere, rehearseGuide } from './guide.ts';
import { isMurkOf, murkOf } from './murk.ts';
import { type Outlook, type OutlookRules, createOutlook } from './outlook.ts';
import { describeGlassToPicks } from './picks.ts';
import { WALLS } from './walls.ts';

export interface MediaRules extends Pick<OutlookRules, 'coverOf'> {
  /** Whether it passes one colour better than another. */
  isFilter(drawable: number): boolean;
}

const NO_VIEWS: View[] = [];

export function addMedia(context: PluginContext, glass: GlassStyle, rules: MediaRules): void {
  const { scene, renderer, warn } = context;
  const feature = scene.declareFeature(MEDIA);
  const drawGuide = createGuide(context, rules.isFilter);
  const outlooks = new WeakMap<View, Outlook>();
  const murk = murkOf(scene);
  const hasMurk: OutlookRules['hasMurk'] = (body, view) => murk.isIn?.(body, view) === true;
  let isAffordable = true;

  murk.showsVolume = (view, volume) =>
    outlooks.get(view.outer ?? view)?.showsVolume(view, (body) => isMurkOf(scene, body, volume)) !== false;

  function viewsFor(camera: View, isWarmUp: boolean): readonly View[] {
    if (glass.measured.size === 0 && !outlooks.has(camera)) return NO_VIEWS;
    const outlook = outlooks.get(camera) ?? createOutlook(context, glass, { ...rules, hasMurk }, feature, camera);
    outlooks.set(camera, outlook);
    if (isWarmUp) return outlook.standIn();
    return outlook.update(isAffordable);
  }

  function finish(camera: View, innerPicture: Image): void {
    const { views, windowCount, isBlurred } = outlooks.get(camera)!;
    const innerGuide = drawGuide(views);
    const whole = { x: 0, y: 0, width: innerPicture.width, height: innerPicture.height };
    if (isBlurred)
      renderer.paintAside(views[0], (painter) => painter.makeMipmaps(innerPicture, whole, innerPicture.levels! - 1));
    Object.assign(camera.uniforms, { innerPicture, innerGuide, windowCount });
  }

  function stepDown(): void {
    isAffordable = false;
    warn(
      'media memory',
      'The GPU is out of memory, so things inside measured glass are seen less well. Lower maxPixelRatio.',
    );
  }

  /** A host's own scene is in no inner view, so there the walls are left out. */
  function drawWalls(painter: Painter, view: View): void {
    const { walls, isUnderSheet } = outlooks.get(view) ?? {};
    if (isUnderSheet) painter.fill(ABSORB_BACKGROUND, { viewportRect: edgesOf(view.viewport) });
    if (walls?.count && painter.picture && view.uniforms.windowCount)
      painter.draw(painter.batch(walls, 0, 1, Faces.back), WALLS);
  }

  function rehearse(painter: Painter, view: View): void {
    if (!view.outer) return;
    const measured = listWhere(createQueue(), view.visible, (entity) => glass.measured.has(entity));
    rehearseGuide(painter, listWhere(createQueue(), view.visible, rules.isFilter));
    painter.draw(painter.batch(measured), WALLS);
    painter.fill(ABSORB_BACKGROUND);
  }

  renderer.addInnerViews({ viewsFor, finish, stepDown });
  renderer.addPass('opaque', drawWalls);
  renderer.addRehearsal(rehearse);
  describeGlassToPicks(scene, glass, rules);
}
