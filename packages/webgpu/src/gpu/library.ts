/**
 * WGSL for what GLSL ES cannot say, such as atomics. A fragment shader asks for it with `#pragma` and its name.
 */
export interface Library {
  readonly layout: GPUBindGroupLayout;
  /** The name under which a draw is given the library's bind group. */
  readonly uniform: string;
  /** Puts its functions in the place of the shader's empty ones. */
  link(wgsl: string): string;
}

export type LibraryOf = (name: string) => Library | undefined;
