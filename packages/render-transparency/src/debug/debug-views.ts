import { OPAQUE_QUEUE, OPAQUE_STATE, blendState, checkChoice, fail } from '@pellucid/core/plugin';
import type { DrawState, MeshPass, Painter, Plugin, Queue, ScreenPass, View } from '@pellucid/core/plugin';
import { CUTOUT_QUEUE, HybridPart } from '../flags.ts';
import { pluginParts } from '../techniques/parts.ts';

const DEBUG_VIEWS = ['none', 'overdraw', 'queue', 'order'] as const;

export type DebugView = (typeof DEBUG_VIEWS)[number];

export interface DebugViewsApi {
  /**
   * 'overdraw' shows how many fragments each pixel gets: blue, cyan, green, yellow and red at 1, 2, 4, 8 and 16, and
   * white from 32. 'queue' shows opaque meshes blue, cutouts green and transparent ones orange. 'order' shades each
   * queue from blue, drawn first, to red, drawn last.
   */
  debugView: DebugView;
}

const RAMP = `
  vec3 ramp(float t) { return clamp(vec3(4.0 * t - 2.0, 2.0 - abs(4.0 * t - 2.0), 2.0 - 4.0 * t), 0.0, 1.0); }`;

const COUNT: MeshPass = {
  name: 'count fragments',
  unshaded: true,
  main: 'fragColor = vec4(1.0 / 255.0);',
  state: { ...OPAQUE_STATE, blend: blendState(['one', 'one']) },
};

const HEAT_MAP: ScreenPass = {
  name: 'heat map',
  fragment: `${RAMP}
    uniform sampler2D counts;
    out vec4 color;
    void main() {
      float count = round(texelFetch(counts, ivec2(gl_FragCoord.xy), 0).r * 255.0);
      float doublings = log2(max(count, 1.0));
      color = vec4(count > 0.0 ? mix(ramp(doublings / 4.0), vec3(1), clamp(doublings - 4.0, 0.0, 1.0)) : vec3(0), 1);
    }`,
};

const FLAT_COLOR: MeshPass = {
  name: 'debug colour',
  features: [
    {
      reads: [],
      varyings: ['flat float vDrawOrder'],
      vertexSamplers: ['usampler2D drawOrders'],
      vertex: 'vDrawOrder = fetch(drawOrders, drawable).x;',
    },
  ],
  unshaded: true,
  head: `${RAMP} uniform vec3 queueColor; uniform bool showsOrder; out vec4 fragColor;`,
  main: 'fragColor = vec4(showsOrder ? ramp(vDrawOrder) : queueColor * (0.7 + 0.3 * abs(dot(s.normal, s.toCamera))), 1);',
};

const QUEUE_STYLES: { queueColor: number[]; hybridPart: number; state: DrawState }[] = [
  { queueColor: [0.2, 0.4, 1], hybridPart: HybridPart.whole, state: OPAQUE_STATE },
  { queueColor: [0.2, 0.9, 0.3], hybridPart: HybridPart.solid, state: OPAQUE_STATE },
  { queueColor: [1, 0.5, 0.1], hybridPart: HybridPart.fringe, state: { ...OPAQUE_STATE, depthWrite: false } },
];

/** Adds `engine.debugView`, which replaces the picture with one that shows how it is drawn. */
export const debugViews =
  (): Plugin<unknown, DebugViewsApi> =>
  ({ scene, renderer }) => {
    const { sortedOf } = pluginParts.get(scene) ?? fail('debugViews() needs the transparency plugin. Use that first.');
    const queues: ((view: View) => Queue)[] = [
      renderer.groupedQueue(OPAQUE_QUEUE),
      renderer.groupedQueue(CUTOUT_QUEUE),
      sortedOf,
    ];
    const drawOrders = scene.createTable(1);
    let shown: DebugView = 'none';

    function drawOverdraw(painter: Painter, view: View): void {
      const counts = painter.image('fragment counts', { format: 'rgba8' });
      painter.target({ colors: [counts] });
      painter.clear({ color: [0, 0, 0, 0] });
      painter.draw(painter.batch(view.visible), COUNT);
      painter.target();
      painter.fill(HEAT_MAP, { counts });
    }

    function drawQueue(painter: Painter, queue: Queue, { state, ...uniforms }: (typeof QUEUE_STYLES)[number]): void {
      for (let i = 0; i < queue.count; i++) {
        drawOrders.touch(queue.entities[i], queue.entities[i] + 1);
        drawOrders.floats[queue.entities[i] * 4] = i / Math.max(1, queue.count - 1);
      }
      painter.draw(painter.batch(queue), FLAT_COLOR, { ...uniforms, drawOrders, showsOrder: shown === 'order' }, state);
    }

    renderer.addPass('overlay', (painter, view) => {
      if (shown === 'none') return;
      if (shown === 'overdraw') return drawOverdraw(painter, view);
      painter.clear({ color: [0, 0, 0, 1], depth: painter.picture && 1 });
      queues.forEach((queueOf, i) => drawQueue(painter, queueOf(view), QUEUE_STYLES[i]));
    });

    return {
      api: {
        get debugView() {
          return shown;
        },
        set debugView(name) {
          checkChoice('debugView', name, DEBUG_VIEWS);
          shown = name;
        },
      },
    };
  };
