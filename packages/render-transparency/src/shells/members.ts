import { Faces, type Queue, type Scene, append, createQueue, grown, resetQueue } from '@pellucid/core/plugin';
import { FADING, OWN_PASSES } from '../flags.ts';
import { posedHullOf } from '../shape/posed.ts';

export interface Shell {
  readonly members: Queue;
  /** In spawn order. */
  readonly skins: Queue;
  isFade: boolean;
}

export interface ShellRules {
  fadeRootOf(entity: number): number;
  isBlended(entity: number): boolean;
  showsNearest(entity: number): boolean;
  testsDepth(entity: number): boolean;
}

/** Who belongs to which shell, in one view. */
export interface ShellMembers {
  count: number;
  gather(visible: Queue): void;
  idOf(entity: number): number;
  isSkin(entity: number): boolean;
  shellOf(entity: number): Shell;
  /** Makes a queue of the skins of all shells. */
  allSkins(): Queue;
}

/** A heavier mesh is not worth testing for whether it could do without a shell. */
const MAX_PLAIN_INDICES = 6144;

export function createShellMembers(scene: Scene, rules: ShellRules): ShellMembers {
  const candidates = createQueue();
  const shells: Shell[] = [];
  /** By entity: its shell's number from 1 times two, plus 1 for a skin. Only the candidates' are not 0. */
  let roles: Uint32Array = new Uint32Array(0);
  /** By fading root: its shell's number. It holds only if that shell's first skin has this root. */
  let numbers: Uint32Array = new Uint32Array(0);

  const isFading = (entity: number): boolean => (scene.drawables.queues[entity] & FADING) !== 0;

  function fadeOf(entity: number): number {
    const root = rules.fadeRootOf(entity);
    const shell = numbers[root] <= members.count ? shells[numbers[root] - 1] : undefined;
    return shell?.isFade && rules.fadeRootOf(shell.skins.entities[0]) === root ? numbers[root] : 0;
  }

  function startShell(isFade: boolean): number {
    const shell = (shells[members.count++] ??= { members: createQueue(), skins: createQueue(), isFade });
    shell.isFade = isFade;
    resetQueue(shell.members, 0);
    resetQueue(shell.skins, 0);
    return members.count;
  }

  function join(entity: number, number: number, isSkin: boolean): void {
    roles[entity] = number * 2 + Number(isSkin);
    append(shells[number - 1].members, entity);
    if (isSkin) append(shells[number - 1].skins, entity);
  }

  function hasNoInsides(entity: number): boolean {
    const shape = scene.shapeOf(entity);
    if (shape.indices.length > MAX_PLAIN_INDICES || scene.reachOf(entity) !== undefined) return false;
    const { isFlat, form } = posedHullOf(scene, entity);
    return isFlat ? shape.indices.length <= 6 : form !== 'concave' && scene.drawables.faces[entity] === Faces.front;
  }

  const members: ShellMembers = {
    count: 0,
    gather(visible) {
      for (let i = 0; i < candidates.count; i++) roles[candidates.entities[i]] = 0;
      members.count = 0;
      scene.select(candidates, visible, FADING | OWN_PASSES);
      if (candidates.count === 0) return;
      roles = grown(roles, scene.drawables.queues.length);
      numbers = grown(numbers, roles.length);
      const { entities, count } = candidates;
      for (let i = 0; i < count; i++) {
        const entity = entities[i];
        if (!isFading(entity) || rules.isBlended(entity)) continue;
        join(entity, (numbers[rules.fadeRootOf(entity)] = fadeOf(entity) || startShell(true)), true);
      }
      for (let i = 0; i < count; i++) {
        const entity = entities[i];
        if (roles[entity]) continue;
        const fade = isFading(entity) && rules.testsDepth(entity) ? fadeOf(entity) : 0;
        if (fade) join(entity, fade, false);
        else if (rules.showsNearest(entity)) join(entity, startShell(false), true);
      }
      for (let i = 0; i < members.count; i++) {
        const own = shells[i].members;
        if (own.count === 1 && hasNoInsides(own.entities[0])) roles[own.entities[0]] = 0;
      }
    },
    idOf: (entity) => (members.count > 0 ? roles[entity] >> 1 : 0),
    isSkin: (entity) => members.count > 0 && (roles[entity] & 1) === 1,
    shellOf: (entity) => shells[(roles[entity] >> 1) - 1],
    allSkins() {
      const all = createQueue();
      for (const { skins } of shells.slice(0, members.count)) {
        for (let i = 0; i < skins.count; i++) append(all, skins.entities[i]);
      }
      return all;
    },
  };
  return members;
}
