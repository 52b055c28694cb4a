import { quad } from '@pellucid/core';
import { paint } from '../art/paint.ts';
import type { ShadowedEngine } from './shadowed-engine.ts';

/** A few words that stand in the scene and face the camera. */
export function addLabel(engine: ShadowedEngine, text: string, position: number[]): number {
  const picture = paint(512, 96, (brush) => {
    brush.resetTransform();
    brush.font = '600 44px system-ui, sans-serif';
    const width = brush.measureText(text).width + 64;
    brush.fillStyle = '#14162ad0';
    brush.roundRect(256 - width / 2, 4, width, 88, 44);
    brush.fill();
    Object.assign(brush, { fillStyle: '#fff', textAlign: 'center', textBaseline: 'middle' });
    brush.fillText(text, 256, 50);
  });
  const geometry = engine.createGeometry(quad({ width: 1.6, height: 0.3 }));
  return engine.spawn({
    Transform: { position },
    Mesh: { geometry, texture: engine.createTexture(picture), unlit: true },
    Transparency: {},
    Billboard: {},
    Shadows: { cast: false },
  });
}
