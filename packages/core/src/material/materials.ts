import { checkNumbers } from '../ecs/fields.ts';
import { OWN } from '../gpu/compile-error.ts';
import type { Uniforms, Uploadable } from '../gpu/uniforms.ts';
import { globalsIn, tokensOf } from '../shader/glsl.ts';
import { type Needs, needsOfFeature } from '../shader/needs.ts';
import type { Recipe } from '../shader/recipe.ts';
import { checkObject, checkOptions, fail, isList, reasonOf, show, suggest } from '../support/errors.ts';
import { type Registry, type Resource, createRegistry } from '../support/registry.ts';
import type { RenderTarget, Texture, Textures } from '../texture/textures.ts';
import { untreated } from '../texture/variants.ts';
import { withOwnNames } from './own-names.ts';

export type MaterialUniform = number | boolean | ArrayLike<number> | Texture | RenderTarget;

export interface MaterialOptions<Values extends Record<string, MaterialUniform> = Record<string, MaterialUniform>> {
  /** What to call it in errors. */
  name?: string | undefined;
  /** GLSL that defines `void displace(inout Vertex vertex)`. */
  vertex?: string | undefined;
  /** GLSL that defines `void surface(inout Surface surface)`. */
  fragment?: string | undefined;
  /** Declared for both shaders, with types that follow from these first values. */
  uniforms?: Values | undefined;
  /** How far `displace` moves a vertex at most, in world units, so that culling and ordering can allow for it. */
  reach?: number | undefined;
}

type Widened<Value> = Value extends number ? number : Value extends boolean ? boolean : Value;

export interface Material<Values = Record<string, MaterialUniform>> extends Resource {
  /** Assign to these to change them. */
  readonly uniforms: { -readonly [Name in keyof Values]: Widened<Values[Name]> };
}

export interface Materials {
  readonly registry: Registry<Recipe>;
  /** `compile` gets the material's id, and throws if its code is wrong. */
  create<Values extends Record<string, MaterialUniform>>(
    options: MaterialOptions<Values>,
    compile: (id: number) => void,
  ): Material<Values>;
  /** Its uniforms, with each texture's present place in its page. */
  uniformsOf(recipe: Recipe): Uniforms;
}

/** With these, the pages and the passes' own, a fragment shader stays within the 16 samplers of any device. */
const MAX_MATERIAL_TEXTURES = 4;

const LIST_TYPES: Record<number, string> = { 2: 'vec2', 3: 'vec3', 4: 'vec4', 9: 'mat3', 16: 'mat4' };

/** `displace` may change the colour, through any function that it calls. */
function needsOf({ vertex, fragment, declarations }: Recipe): Needs {
  const needs = needsOfFeature({
    vertexHead: declarations.vertex,
    fragmentHead: declarations.fragment,
    surface: fragment,
  });
  return vertex ? { ...needs, changes: [...needs.changes, 'color'] } : needs;
}

/** The engine could neither fill these nor make room for them. */
function checkGlobals(label: string, code: string): void {
  for (const { qualifiers, name } of globalsIn(code)) {
    if (qualifiers.includes('uniform'))
      fail(`The code of ${label} declares the uniform '${name}'. Put it in \`uniforms\` instead.`);
    if (qualifiers.includes('in') || qualifiers.includes('out'))
      fail(`The code of ${label} declares the varying '${name}'. Pass it in the vertex's color or uv instead.`);
  }
}

export function createMaterials(textures: Textures, blank: Uploadable): Materials {
  const registry = createRegistry<Recipe>('material', 0xffff);

  function typeOf(value: unknown): string {
    if (typeof value === 'boolean') return 'bool';
    if (Number.isFinite(value)) return 'float';
    if (isList(value) && LIST_TYPES[value.length]) return LIST_TYPES[checkNumbers(value, value.length).length];
    if (textures.registry.idOf(value)) return 'texture';
    return fail(`Give a finite number, a boolean, a texture, or 2, 3, 4, 9 or 16 numbers, not ${show(value)}.`);
  }

  function assign(recipe: Recipe, name: string, value: unknown, expectedType?: string): string {
    try {
      if (!/^[a-z]\w*$/i.test(name)) fail('Give it a name that GLSL allows.');
      const type = typeOf(value);
      if (expectedType && type !== expectedType) fail(`Give a ${expectedType} as at first, not ${show(value)}.`);
      if (type === 'texture') recipe.textures.set(OWN + name, value as Resource);
      else recipe.values[OWN + name] = value as number;
      return type;
    } catch (error) {
      return fail(`The uniform '${name}' of ${recipe.name}: ${reasonOf(error)}`);
    }
  }

  /** A texture is a layer of a page, so it is declared as a function from uv to colour. `_layer.y` is 1 if premultiplied. */
  const declare = (name: string, type: string): string =>
    type === 'texture'
      ? `uniform sampler2DArray ${name}_page; uniform vec4 ${name}_page_facts; uniform vec2 ${name}_layer;\n` +
        `vec4 ${name}(vec2 uv) {
          vec4 texel = samplePageLayer(${name}_page, ${name}_page_facts, uv, ${name}_layer.x);
          return ${textures.isLinear ? `${name}_page_facts.z > 0.0 ? texelInSrgb(texel, ${name}_layer.y > 0.0) : ` : ''}texel;
        }\n`
      : `uniform ${type} ${name};\n`;

  function bindUniforms(recipe: Recipe, initial: Record<string, MaterialUniform>): Record<string, MaterialUniform> {
    checkObject(`The uniforms of ${recipe.name}`, initial);
    const types = new Map(Object.entries(initial).map(([name, value]) => [name, assign(recipe, name, value)]));
    for (const stage of ['vertex', 'fragment'] as const) {
      const words = tokensOf(recipe[stage]);
      for (const [name, type] of types)
        if (words.includes(OWN + name)) recipe.declarations[stage] += declare(OWN + name, type);
    }
    if (recipe.textures.size > MAX_MATERIAL_TEXTURES) {
      fail(`A material has at most ${MAX_MATERIAL_TEXTURES} textures. Put some of ${recipe.name}'s in an atlas.`);
    }
    return new Proxy(
      { ...initial },
      {
        set(current, name: string, value) {
          if (!types.has(name)) fail(`${recipe.name} has no uniform '${name}'. ${suggest(name, [...types.keys()])}`);
          assign(recipe, name, value, types.get(name));
          return Reflect.set(current, name, value);
        },
      },
    );
  }

  textures.registry.onDispose.push((id) => {
    for (const recipe of registry.items) {
      recipe?.textures.forEach((texture, name) => {
        if (texture.id !== id) return;
        recipe.textures.delete(name);
        recipe.values[`${name}_page`] = blank;
        recipe.values[`${name}_layer`] = [0, 0];
      });
    }
  });

  return {
    registry,
    create(options, compile) {
      checkOptions('createMaterial()', options, ['name', 'vertex', 'fragment', 'uniforms', 'reach']);
      const { name, vertex = '', fragment = '', uniforms = {}, reach = 0 } = options;
      if (typeof vertex !== 'string' || typeof fragment !== 'string') fail("Give a material's shaders as GLSL text.");
      if (!(Number.isFinite(reach) && reach >= 0)) fail(`A material's reach must be 0 or more, not ${show(reach)}.`);
      const label = name === undefined ? 'the material' : `the material '${name}'`;
      const rename = (code: string): string => withOwnNames(code, Object.keys(uniforms ?? {}));
      const recipe: Recipe = {
        name: label,
        vertex: rename(vertex),
        fragment: rename(fragment),
        reach,
        declarations: { vertex: '', fragment: '' },
        needs: needsOfFeature({}),
        values: {},
        textures: new Map(),
      };
      checkGlobals(label, `${vertex}\n${fragment}`);
      const values = bindUniforms(recipe, uniforms);
      recipe.needs = needsOf(recipe);
      const material = registry.add(recipe, { uniforms: values as never }, () => {});
      try {
        compile(material.id);
      } catch (error) {
        material.dispose();
        throw error;
      }
      return material;
    },
    uniformsOf({ values, textures: used }) {
      for (const [name, { id }] of used) {
        const { page, layer, premultiplied } = textures.sampledVariantOf(textures.registry.items[id]!, untreated);
        values[`${name}_page`] = page;
        values[`${name}_layer`] = [layer, Number(premultiplied)];
      }
      return values;
    },
  };
}
