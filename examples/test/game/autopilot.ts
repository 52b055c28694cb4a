import { SHRINE, distance } from '../../src/game/level.ts';

export const isThreatened = ({ player, ghosts }) =>
  ghosts.some((ghost) => ghost.banishedFor <= 0 && distance(ghost, player) < 2.6);

/** What a fair player would do: head for the next wisp or else the shrine, and shield when a ghost comes close. */
export function autopilot(round) {
  const { player, wisps } = round;
  const goal = wisps.find((wisp) => !wisp.isGathered) ?? SHRINE;
  const gap = distance(goal, player);
  return { x: (goal.x - player.x) / gap, z: (goal.z - player.z) / gap, shield: isThreatened(round) };
}
