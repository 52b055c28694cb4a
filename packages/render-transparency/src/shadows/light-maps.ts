import { type View, createView } from '@pellucid/core/plugin';
import { hasComponent } from 'bitecs';
import { type CasterParts, type Casters, createCasters } from './casters.ts';
import type { ShadowMapComponent } from './components.ts';
import { fitShadowView } from './fit.ts';
import { type Lamp, aimLampView, createLamp, placeLamp, reaches } from './lamp-views.ts';

export const MIN_RESOLUTION = 16;
export const [DIRECTIONAL, POINT, AMBIENT, SPOT] = [0, 1, 2, 3];

/** What a light sees through one view. It is a tile of the atlas, at the view's viewport. */
export interface Face {
  readonly view: View;
  readonly casters: Casters;
  /** Whether the atlas lacks what it sees now. */
  isStale: boolean;
  /** The layers of its solids and of its first tint. */
  depthLayer: number;
  tintLayer: number;
}

/** A light's look at the meshes on some layers. */
export interface LightMaps {
  readonly light: number;
  readonly layers: number;
  readonly faces: Face[];
  /** Undefined for a directional light. */
  lamp: Lamp | undefined;
  /** Of a directional light: the width of a texel in world units, or 0 if there is nothing to see. */
  texel: number;
  resolution: number;
  /** The frame in which a camera last asked for it, and that camera. */
  usedIn: number;
  camera: View;
  /** Aims its views, and finds those that are stale. */
  update(highestResolution: number): void;
}

export interface MapParts extends CasterParts {
  ShadowMap: ShadowMapComponent;
  mayCast(entity: number): boolean;
}

const rows = new Float64Array(12);

export function createLightMaps(parts: MapParts, light: number, camera: View): LightMaps {
  const { context, ShadowMap, mayCast } = parts;
  const { engine, scene, renderer, layersOf } = context;
  const { Light, SpotCone } = engine.components;
  const { layers } = camera;
  const faces: Face[] = [];

  /** A lamp's own mesh is its bulb, which would otherwise keep all light in. */
  function casts(drawable: number): boolean {
    const entity = scene.ownerOf(drawable);
    if (!mayCast(entity) || !(layersOf(entity) & layers)) return false;
    return !maps.lamp || (entity !== light && reaches(maps.lamp, scene.drawables.spheres, drawable));
  }

  function keepFaces(count: number, size: number): void {
    faces.length = Math.min(faces.length, count);
    while (faces.length < count) {
      const view = Object.assign(createView(), { camera: light, layers });
      faces.push({ view, casters: createCasters(parts, view, casts), isStale: true, depthLayer: 0, tintLayer: 0 });
    }
    for (const face of faces) {
      const { view } = face;
      face.isStale ||= view.width !== size;
      view.width = view.height = view.viewport.width = view.viewport.height = size;
    }
  }

  function aimSun(): void {
    maps.lamp = undefined;
    keepFaces(1, maps.resolution);
    maps.texel = fitShadowView(faces[0].view, scene, ShadowMap.extent[light], casts);
    if (maps.texel === 0) faces.length = 0;
  }

  function aimLamp(): void {
    const lamp = (maps.lamp ??= createLamp());
    const cone = hasComponent(engine.world, light, SpotCone) ? SpotCone.outerAngle[light] || 0 : Math.PI / 4;
    placeLamp(lamp, scene.matrixOf(light, rows), Light.range[light], Light.type[light] === SPOT ? cone : Math.PI);
    if (lamp.isCube) keepFaces(6, Math.max(maps.resolution >> 1, MIN_RESOLUTION));
    else keepFaces(1, maps.resolution);
    faces.forEach(({ view }, face) => aimLampView(view, lamp, face));
  }

  const maps: LightMaps = {
    light,
    layers,
    faces,
    lamp: undefined,
    texel: 0,
    resolution: 0,
    usedIn: -1,
    camera,
    update(highestResolution) {
      maps.resolution = Math.min(Math.max(ShadowMap.resolution[light], MIN_RESOLUTION), highestResolution);
      if (Light.type[light] === DIRECTIONAL) aimSun();
      else aimLamp();
      for (const face of faces) {
        renderer.paintAside(face.view, () => (face.isStale = face.casters.update(maps.camera) || face.isStale));
      }
    },
  };
  return maps;
}
