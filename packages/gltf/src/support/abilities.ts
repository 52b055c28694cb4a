/** What the engine can draw, and what the game has asked for. A model is read with these in mind. */
export interface Abilities {
  /** It has `physical()`. */
  physical: boolean;
  /** It has `transparency()`, and not the lean one. */
  transmission: boolean;
  /** It has `animation()`. */
  animation: boolean;
  /** Undefined if nobody has chosen, and the file's lights are then left out with a warning. */
  lights: boolean | undefined;
  measureThickness: boolean;
  /** It has `lines()`, which has no component to be known by. */
  lines?: boolean;
}

type Wishes = { [Name in 'lights' | 'measureThickness']?: boolean | undefined };

/** The plugins are known by their components, so that none is imported. */
export function abilitiesOf(components: object, wishes: Wishes): Abilities {
  const physical = 'Physical' in components;
  const { lights = physical || undefined, measureThickness = false } = wishes;
  return {
    physical,
    transmission: 'Transmission' in components,
    animation: 'Animator' in components,
    lights,
    measureThickness,
  };
}
