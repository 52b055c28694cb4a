import type { CameraView } from '../camera/cameras.ts';
import type { InnerViews } from '../camera/inner-views.ts';
import type { Device } from '../gpu/device.ts';
import type { Attachments } from '../gpu/framebuffers.ts';
import { SMOOTH } from '../gpu/images.ts';
import type { View } from '../scene/view.ts';
import { createRect } from '../support/rect.ts';
import type { Destinations } from './destinations.ts';
import type { OwnPainter } from './painter.ts';
import type { Scratch } from './scratch.ts';

export interface InnerViewParts {
  device: Device;
  painter: OwnPainter;
  scratch: Scratch;
  destinations: Destinations;
}

const CLEAR = [0, 0, 0, 0];

/** `drawView` runs a view's passes. */
export function drawInnerViews(
  { device, painter, scratch, destinations }: InnerViewParts,
  camera: CameraView,
  drawView: (view: View, picture: Attachments) => void,
): void {
  function draw({ source, views }: InnerViews, name: string): void {
    const { width, height } = views[0];
    const { format, samples } = destinations.specOf(camera);
    const levels = Math.floor(Math.log2(Math.min(width, height))) + 1;
    const finished = scratch.get(name, { format, width, height, levels, sampling: SMOOTH });
    const color = samples > 1 ? scratch.get('inner picture', { format, width, height, samples }) : finished;
    const picture = {
      colors: [color],
      depth: scratch.get('depth', { format: 'depth-stencil', width, height, samples }),
    };
    const whole = createRect(width, height);

    painter.begin({ ...views[0], viewport: whole }, picture);
    painter.clear({ color: CLEAR, depth: 1, stencil: 0 });
    for (const view of views) {
      if (view.showsBackground) destinations.clear(view, picture, camera.background);
      drawView(view, picture);
    }
    painter.begin(views[0], picture);
    painter.discard({ depth: picture.depth });
    if (color !== finished) {
      device.gpu.framebuffers.copy(picture, { colors: [finished] }, whole, 'color');
      painter.discard({ colors: [color] });
    }
    source.finish(camera, finished);
  }

  camera.inner.forEach((inner, i) => {
    let isAffordable = true;
    scratch.attempt(
      () => isAffordable && draw(inner, `inner views ${i}`),
      () => (inner.source.stepDown(), (isAffordable = false), true),
    );
  });
}
