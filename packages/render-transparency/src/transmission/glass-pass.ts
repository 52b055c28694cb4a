import type { DrawState, MeshPass } from '@pellucid/core/plugin';

/** Makes a pass for glass from one that blends onto the picture, and may discard what lies outside a slab. */
export type GlassPass = (base: MeshPass | undefined) => MeshPass;

const PLAIN: MeshPass = { name: 'colour' };

export function glassPass(
  name: string,
  head: string,
  main: string,
  state?: Partial<DrawState>,
  { features = [], early = '' }: Pick<MeshPass, 'features' | 'early'> = {},
): GlassPass {
  const made = new WeakMap<MeshPass, MeshPass>();
  const make = (base: MeshPass): MeshPass => ({
    ...base,
    name: `${name}, ${base.name}`,
    head: `${base.head ?? 'out vec4 fragColor;'}\n${head}`,
    early: `${base.early ?? ''}\n${early}`,
    main: `${base.main ?? ''}\n${main}`,
    features: [...(base.features ?? []), ...features],
    state: { ...base.state, ...state },
  });
  return (base = PLAIN) => made.get(base) ?? made.set(base, make(base)).get(base)!;
}
