/**
 * Techniques side by side
 *
 * No order of whole objects is right for things that cross, nest or overlap themselves. Compare any two ways of
 * dealing with them, and what each costs on this device.
 */
import type { Geometry, GeometryData } from '@pellucid/core';
import { TECHNIQUES, shadows, transparency } from '@pellucid/render-transparency';
import { TANGLES, type TangleName } from '../art/tangles.ts';
import type { Stage } from '../gallery/stage.ts';
import { createEngine } from '../kit/back-end.ts';
import { angles, animate } from '../kit/motion.ts';
import { orbitCamera } from '../kit/orbit.ts';
import { splitStage } from '../kit/split.ts';
import { createStopwatch } from '../kit/stopwatch.ts';
import { POLISHED, addStudio } from '../kit/studio.ts';

export default async function (stage: Stage): Promise<void> {
  const settings = { scene: 'crossing panes' as TangleName, opacity: 0.7, maxLayers: 32 };
  const views: { rebuild(): void; restyle(): void }[] = [];
  for (const [side, { canvas, caption }] of splitStage(stage).entries()) {
    const technique = side ? 'exact' : 'sorted';
    const engine = (await createEngine({ canvas })).use(transparency({ technique })).use(shadows());
    addStudio(engine);
    orbitCamera(engine, stage.element, { target: [0, 1.6, 0], distance: 6.4, span: 0.85 });
    const parent = engine.spawn({ Transform: { position: [0, 1.7, 0] } });
    animate(engine, (time) => engine.set(parent, { Transform: { rotation: angles(20, 35 + time * 10, 10) } }));
    stage.gui.add(engine.transparency, 'technique', stage.techniques(TECHNIQUES)).name(side ? 'second' : 'first');

    const time = createStopwatch(canvas);
    stage.onFrame(async (dt) => {
      const ms = await time(`${engine.transparency.technique} on ${settings.scene}`, () => engine.step(dt));
      const { layers, tangled, fragments, approximatedLayers } = engine.transparency.stats;
      const counts = {
        'draw calls': engine.stats.drawCalls,
        tangled,
        layers,
        fragments,
        approximated: approximatedLayers,
      };
      const figures = Object.entries(counts).flatMap(([name, count]) => (count ? `${count} ${name}` : []));
      caption.textContent = `${engine.transparency.technique}: ${ms.toFixed(1)} ms a frame\n${figures.join(' · ')}`;
    });

    const geometries = new Map<GeometryData, Geometry>();
    const densities = new Map<number, number>();
    function rebuild(): void {
      for (const piece of densities.keys()) engine.despawn(piece);
      for (const geometry of geometries.values()) geometry.dispose();
      densities.clear();
      geometries.clear();
      for (const { shape, color, density = 1, ...placement } of TANGLES[settings.scene]()) {
        if (!geometries.has(shape)) geometries.set(shape, engine.createGeometry(shape));
        const Mesh = { geometry: geometries.get(shape), color, doubleSided: true };
        const Transform = { ...placement, parent };
        densities.set(engine.spawn({ Transform, Mesh, Shading: POLISHED, Shadows: { receive: false } }), density);
      }
      restyle();
    }
    function restyle(): void {
      engine.transparency.maxLayers = settings.maxLayers;
      for (const [piece, density] of densities)
        engine.set(piece, { Transparency: { opacity: settings.opacity * density } });
    }
    rebuild();
    views.push({ rebuild, restyle });
  }

  stage.gui.add(settings, 'scene', Object.keys(TANGLES)).onChange(() => views.forEach((view) => view.rebuild()));
  stage.gui.add(settings, 'opacity', 0, 1);
  stage.gui.add(settings, 'maxLayers', 1, 64, 1).name('most layers');
  stage.gui.onChange(() => views.forEach((view) => view.restyle()));
}
