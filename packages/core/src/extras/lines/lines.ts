import type { Plugin } from '../../engine/engine.ts';
import { insidesOf } from '../../engine/live-engines.ts';
import type { Geometry, Shape } from '../../geometry/geometries.ts';
import { VERTEX_WORDS } from '../../geometry/geometry-data.ts';
import { VERTEX_COLORS } from '../../shader/feature.ts';
import { checkObject, fail } from '../../support/errors.ts';
import { replaceableShape, reshape } from '../reshape.ts';
import { followStrokes } from './reaches.ts';
import {
  type Changes,
  type LinesData,
  type PointsData,
  type Stroke,
  changeStroke,
  createStroke,
} from './stroke-data.ts';
import { strokeKindsOf } from './stroke-kinds.ts';
import { createStrokeMesh, mayOverlapItself, writeKnots, writeStrips } from './stroke-mesh.ts';

export interface Lines extends Geometry {
  /** Changes it, every frame if need be. What is left out stays. If anything is wrong it throws, and nothing changes. */
  update(changes: Changes<LinesData>): void;
}

export interface Points extends Geometry {
  /** As that of `Lines`. */
  update(changes: Changes<PointsData>): void;
}

export interface LinesApi {
  /** A geometry for `Mesh`, with round joints and ends. It is unlit, and smooth if the entity has `Transparency`. */
  createLines(data: LinesData): Lines;
  /** The same for round points. */
  createPoints(data: PointsData): Points;
}

function widestRadiusOf(knots: Float32Array): number {
  let widest = 0;
  for (let at = 3; at < knots.length; at += VERTEX_WORDS)
    if (Math.abs(knots[at]) > Math.abs(widest)) widest = knots[at];
  return widest;
}

/** Lines and points with a width. They are meshes like any other, so they share draws and sort with the rest. */
export const lines =
  (): Plugin<unknown, LinesApi> =>
  ({ engine }) => {
    const internals = insidesOf(engine, 'lines');
    const { registry, pool } = internals.resources.geometries;
    const radii = new WeakMap<Shape, number>();
    const kinds = strokeKindsOf(internals.scene);
    /** By geometry: where its knots are in the pool. */
    const pooled = new Map<number, { address: number; count: number }>();

    function freeKnots(id: number): void {
      const knots = pooled.get(id);
      if (knots) pool.remove(knots.address, knots.count);
      pooled.delete(id);
      kinds.delete(id);
    }

    function create(mode: Stroke['mode'], data: LinesData | PointsData, caller: string): Lines & Points {
      const stroke = createStroke(mode);
      const mesh = createStrokeMesh();
      checkObject(caller, data);
      if (data.positions === undefined) fail(`${caller} needs positions. Give three numbers for each point.`);
      changeStroke(stroke, data, caller);
      const geometry = engine.createGeometry({ positions: [] });

      function build(): void {
        freeKnots(geometry.id);
        writeKnots(mesh, stroke);
        const address = pool.add(mesh.knots);
        pooled.set(geometry.id, { address, count: mesh.knots.length / VERTEX_WORDS });
        writeStrips(mesh, mode === 'points', address);
        const { vertices, indices } = mesh;
        const features = stroke.colors ? VERTEX_COLORS : 0;
        reshape(internals, geometry, {
          vertices,
          indices,
          tangents: undefined,
          secondUvs: undefined,
          features,
          isStroke: true,
        });
        radii.set(registry.items[geometry.id]!, widestRadiusOf(mesh.knots));
        if (mode !== 'points' && mayOverlapItself(mesh)) kinds.set(geometry.id, stroke.colors ? 'line' : 'plain line');
      }

      build();
      return Object.assign(geometry, {
        update(changes: Changes<LinesData | PointsData>): void {
          replaceableShape(insidesOf(engine, 'update'), geometry, 'update()');
          changeStroke(stroke, changes, 'update()');
          build();
        },
      });
    }

    registry.onDispose.push(freeKnots);
    followStrokes(internals, radii);
    return {
      api: {
        createLines: (data) => create('strip', data, 'createLines()'),
        createPoints: (data) => create('points', data, 'createPoints()'),
      },
    };
  };
