// The game without its looks: gather every wisp, then carry them to the shrine.
import { CENTRE, GHOST_HOMES, GLADE_RADIUS, SHRINE, START, TREES, TRUNK_RADIUS, WATER_LEVEL } from './level.ts';
import { type Spot, WISP_HOMES, distance, groundHeight } from './level.ts';

/** What the player asks for. `x` and `z` run from −1 to 1. */
export interface Intent extends Spot {
  shield: boolean;
}

export interface Walker extends Spot {
  /** About the y axis; at 0 it faces +z. */
  heading: number;
}

export interface Ghost extends Walker {
  readonly home: Spot;
  /** Seconds until it haunts again. */
  banishedFor: number;
}

export interface Round {
  phase: 'ready' | 'playing' | 'won' | 'lost';
  time: number;
  score: number;
  hearts: number;
  readonly player: Walker & { speed: number; safeFor: number };
  readonly shield: { isUp: boolean; charge: number };
  readonly wisps: (Spot & { isGathered: boolean })[];
  readonly ghosts: Ghost[];
}

export type Happening = 'gather' | 'banish' | 'hurt' | 'win';
export type Announce = (happening: Happening, where: Spot) => void;

export const HEARTS = 3;
export const SHIELD_RADIUS = 1.5;
export const POINTS = { wisp: 100, ghost: 25, heart: 200 };

const SPEED = { walking: 4.6, wading: 2.8, chasing: 2.5, drifting: 1 };
const REACH = { body: 0.35, wisp: 1.2, ghost: 0.8, shrine: 1.8, notice: 7 };
const SECONDS = { shield: 2.5, recharge: 5, banished: 7, safe: 2 };

export const createRound = (): Round => ({
  phase: 'ready',
  time: 0,
  score: 0,
  hearts: HEARTS,
  player: { ...START, heading: 0.6, speed: 0, safeFor: 0 },
  shield: { isUp: false, charge: 1 },
  wisps: WISP_HOMES.map((home) => ({ ...home, isGathered: false })),
  ghosts: GHOST_HOMES.map((home) => ({ ...home, home, heading: 0, banishedFor: 0 })),
});

export const isWading = ({ x, z }: Spot): boolean => groundHeight(x, z) < WATER_LEVEL;
export const countGathered = ({ wisps }: Round): number => wisps.reduce((sum, wisp) => sum + +wisp.isGathered, 0);

function stride(walker: Walker, x: number, z: number, length: number): void {
  walker.heading = Math.atan2(x, z);
  walker.x += Math.sin(walker.heading) * length;
  walker.z += Math.cos(walker.heading) * length;
}

/** Moves `spot` along the line from `centre` until it is `radius` away. */
function putAt(spot: Spot, centre: Spot, radius: number): void {
  const angle = Math.atan2(spot.x - centre.x, spot.z - centre.z);
  spot.x = centre.x + Math.sin(angle) * radius;
  spot.z = centre.z + Math.cos(angle) * radius;
}

function keepOut(spot: Spot, obstacle: Spot, radius: number): void {
  if (distance(spot, obstacle) < radius + REACH.body) putAt(spot, obstacle, radius + REACH.body);
}

function walk({ player }: Round, { x, z }: Intent, dt: number): void {
  player.speed = Math.min(Math.hypot(x, z), 1) * (isWading(player) ? SPEED.wading : SPEED.walking);
  player.safeFor = Math.max(player.safeFor - dt, 0);
  if (player.speed > 0) stride(player, x, z, player.speed * dt);
  for (const tree of TREES) keepOut(player, tree, TRUNK_RADIUS);
  keepOut(player, SHRINE, SHRINE.radius);
  if (distance(player, CENTRE) > GLADE_RADIUS) putAt(player, CENTRE, GLADE_RADIUS);
}

/** A spent shield needs some charge before it rises again, or holding the key would make it flicker. */
function holdShield({ shield }: Round, isWanted: boolean, dt: number): void {
  shield.isUp = isWanted && shield.charge > (shield.isUp ? 0 : 0.3);
  const change = shield.isUp ? -dt / SECONDS.shield : dt / SECONDS.recharge;
  shield.charge = Math.min(Math.max(shield.charge + change, 0), 1);
}

function haunt(round: Round, ghost: Ghost, dt: number, announce: Announce): void {
  const { player, shield } = round;
  if (ghost.banishedFor > 0) {
    ghost.banishedFor -= dt;
    // It goes home once it has faded from sight.
    if (ghost.banishedFor < SECONDS.banished / 2) Object.assign(ghost, ghost.home);
    return;
  }
  const gap = distance(ghost, player);
  if (gap < REACH.notice) stride(ghost, player.x - ghost.x, player.z - ghost.z, SPEED.chasing * dt);
  else {
    const angle = round.time * 0.5 + ghost.home.x;
    const [x, z] = [ghost.home.x + 2.5 * Math.sin(angle), ghost.home.z + 2.5 * Math.cos(angle)];
    stride(ghost, x - ghost.x, z - ghost.z, SPEED.drifting * dt);
  }

  if (shield.isUp && gap < SHIELD_RADIUS + REACH.body) {
    ghost.banishedFor = SECONDS.banished;
    round.score += POINTS.ghost;
    announce('banish', ghost);
  } else if (gap < REACH.ghost && player.safeFor === 0) {
    ghost.banishedFor = SECONDS.banished;
    player.safeFor = SECONDS.safe;
    if (--round.hearts === 0) round.phase = 'lost';
    announce('hurt', player);
  }
}

function gather(round: Round, announce: Announce): void {
  for (const wisp of round.wisps) {
    if (wisp.isGathered || distance(wisp, round.player) > REACH.wisp) continue;
    wisp.isGathered = true;
    round.score += POINTS.wisp;
    announce('gather', wisp);
  }
  if (countGathered(round) < round.wisps.length || distance(round.player, SHRINE) > REACH.shrine) return;
  round.phase = 'won';
  round.score += round.hearts * POINTS.heart;
  announce('win', SHRINE);
}

export function advance(round: Round, intent: Intent, dt: number, announce: Announce): void {
  if (round.phase === 'ready' && (intent.x || intent.z || intent.shield)) round.phase = 'playing';
  if (round.phase !== 'playing') {
    round.player.speed = round.player.safeFor = 0;
    round.shield.isUp = false;
    return;
  }
  round.time += dt;
  walk(round, intent, dt);
  holdShield(round, intent.shield, dt);
  gather(round, announce);
  for (const ghost of round.ghosts) if (round.phase === 'playing') haunt(round, ghost, dt, announce);
}
