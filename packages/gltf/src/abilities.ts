/** What the engine can draw, and what the game has asked for. A model is read with these in mind. */
export interface Abilities {
  /** It has `physical()`. */
  physical: boolean;
  /** It has `transparency()`, and not the lean one. */
  transmission: boolean;
  /** Closed volumes are measured from their back faces. */
  measureThickness: boolean;
}

/** The plugins are known by their components, so that none is imported. */
export const abilitiesOf = (components: object, { measureThickness = false }: Partial<Wishes>): Abilities => ({
  physical: 'Physical' in components,
  transmission: 'Transmission' in components,
  measureThickness,
});

type Wishes = Record<'measureThickness', boolean | undefined>;
