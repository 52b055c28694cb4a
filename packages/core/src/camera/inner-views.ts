import type { Image } from '../gpu/images.ts';
import type { View } from '../scene/view.ts';

/**
 * Further looks at the scene that a camera's picture is made from, as through water or in a mirror. They are among
 * `Renderer.views`, with the camera's entity, and run the phases up to 'transparent' before the camera's own begin. A
 * source's views share one picture: each has its size, and a viewport in it.
 */
export interface InnerViewSource {
  /** Called before a camera's view is culled. In a warm-up, give a view with each mix of features that is to come. */
  viewsFor(camera: View, isWarmUp: boolean): readonly View[];
  /** Called once they are drawn. The picture is filtered, and has room for mipmaps. */
  finish(camera: View, picture: Image): void;
  /** The GPU has no memory for them, so they are left out of this frame. */
  stepDown(): void;
}

/** The views that one source has given for one camera. */
export interface InnerViews {
  source: InnerViewSource;
  views: readonly View[];
}
