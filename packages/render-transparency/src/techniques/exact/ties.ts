import { type View, createView, grown } from '@pellucid/core/plugin';
import type { TieOrder } from '../../queue/tie-order.ts';
import { overlap } from '../../shape/outline.ts';
import { ANGLE_ROUNDING, SIZE, centreAlong } from '../../shape/volume.ts';
import type { Volumes } from '../../shape/volumes.ts';
import { type Chain, type Chains, firstNearer } from './chains.ts';
import type { Coincidence } from './coincidence.ts';
import type { Nodes } from './nodes.ts';
import type { Staging } from './stages.ts';

/** Marks the nodes, and returns by place the sheets, that must be intruders for the sake of a tie. */
export type SettleTies = (nodes: Nodes, staging: Staging, chains: Chains, view: View) => Uint8Array;

/**
 * Surfaces at the same depth fall in one slab of a peeling, where the intruders are drawn first and the crowd over them.
 * So a mesh that must lie under an intruder's face has to be an intruder too. Those are drawn from the bottom up.
 *
 *     wanted           if the pane is crowd      if both are intruders
 *     ███ poster       ─── pane                  ███ poster
 *     ─── pane         ███ poster                ─── pane
 */
export function createTieSettler(volumes: Volumes, { rankOf }: TieOrder, coincidence: Coincidence): SettleTies {
  let intrudesAt: Uint8Array = new Uint8Array(0);
  let view = createView();
  let chains: Chains;
  let chain: Chain;
  let intruder = 0;

  function settleContacts({ contacts, contactCount, intrudes, starts }: Nodes): boolean {
    let hasChanged = false;
    for (let at = 0; at < contactCount * 2; at += 2) {
      if (intrudes[contacts[at]] === intrudes[contacts[at + 1]]) continue;
      const member = contacts[at + intrudes[contacts[at]]];
      const upper = chains.entities[starts[contacts[at] + contacts[at + 1] - member]];
      const lower = chains.entities[starts[member]];
      if (rankOf(lower) > rankOf(upper) || !coincidence.mayCoincide(upper, lower, view)) continue;
      intrudes[member] = 1;
      hasChanged = true;
    }
    return hasChanged;
  }

  function markSheetsAt(height: number): void {
    const { normal, slack } = chain;
    const offset = height - centreAlong(view.position, 0, normal[0], normal[1], normal[2]);
    const distance = view.isOrthographic ? offset : Math.abs(offset);
    const room = slack * 2 + volumes.numbers[volumes.of(intruder) + SIZE] * ANGLE_ROUNDING;
    for (
      let place = firstNearer(chains, chain, distance + room);
      place < firstNearer(chains, chain, distance - room);
      place++
    ) {
      const entity = chains.entities[place];
      if (rankOf(entity) < rankOf(intruder) && overlap(volumes.outlines, entity, volumes.outlines, intruder))
        intrudesAt[place] = 1;
    }
  }

  return (nodes, { stages }, givenChains, givenView) => {
    [chains, view] = [givenChains, givenView];
    intrudesAt = grown(intrudesAt, chains.entities.length).fill(0);
    while (settleContacts(nodes));
    for (let i = 0; i < chains.count; i++) {
      chain = chains.list[i];
      for (let node = 0; node < nodes.count; node++) {
        if (!nodes.intrudes[node] || stages[node] % 2 === 0) continue;
        intruder = chains.entities[nodes.starts[node]];
        coincidence.forFacesAlong(intruder, chain.normal, view, markSheetsAt);
      }
    }
    return intrudesAt;
  };
}
