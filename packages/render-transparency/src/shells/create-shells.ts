import type { Attachments, Image, Painter, PluginContext, View } from '@pellucid/core/plugin';
import { privateDepth } from '../screen/private-depth.ts';
import { createRegion, findRegion } from '../screen/region.ts';
import { type Shell, type ShellRules, createShellMembers } from './members.ts';
import { AGAINST_OWN_DEPTH, MASKED, ONCE_AGAINST_OWN_DEPTH, PRIME_DEPTH, PRIME_MASK } from './passes.ts';
import type { Shells } from './shells.ts';

export interface OwnShells extends Shells {
  /** The bit of the feature that reads masks. */
  readonly maskedBit: number;
  /** To be called before a view's blended meshes are drawn. */
  begin(view: View): void;
}

/**
 * On the picture, a depth buffer of the shell's own does the hiding, sample by sample, so the edges within it stay
 * smooth. A technique's images and a host's framebuffer have their own depth buffers, so there a mask does it.
 */
export function createShells({ scene, renderer }: PluginContext, rules: ShellRules): OwnShells {
  const members = createShellMembers(scene, rules);
  const maskedBit = renderer.addFeature(MASKED);
  const region = createRegion();
  const gathered = { view: undefined as View | undefined, revision: 0 };
  /** Whose skins each holds, so that a shell drawn several times in a row is primed once. */
  let ownDepth: { shell: Shell; target: Attachments } | undefined;
  let mask: { shell: Shell; image: Image } | undefined;

  function primeDepth(painter: Painter, shell: Shell): Attachments {
    if (ownDepth?.shell === shell) return ownDepth.target;
    painter.scissor(findRegion(region, scene, painter.view, shell.members));
    const target = { colors: [painter.picture!], depth: privateDepth(painter, painter.samples, 'shell depth') };
    painter.clear({ stencil: 0 });
    painter.target(target);
    painter.draw(painter.batch(shell.skins), PRIME_DEPTH);
    return (ownDepth = { shell, target }).target;
  }

  function primeMask(painter: Painter, shell: Shell): Image {
    if (mask?.shell === shell) return mask.image;
    const image = painter.image('shell mask', { format: 'rg32ui' });
    painter.scissor(findRegion(region, scene, painter.view, shell.members));
    painter.target({ colors: [image], depth: painter.image('shell mask depth', { format: 'depth' }) });
    painter.clear({ color: [0, 0, 0, 0], depth: 1 });
    painter.draw(painter.batch(shell.skins), PRIME_MASK);
    return (mask = { shell, image }).image;
  }

  return {
    get areInView() {
      return members.count > 0;
    },
    maskedBit,
    idOf: members.idOf,
    isSkin: members.isSkin,
    begin(view) {
      ownDepth = mask = undefined;
      if (gathered.view === view && gathered.revision === view.visible.revision) return;
      Object.assign(gathered, { view, revision: view.visible.revision });
      members.gather(view.visible);
    },
    draw(painter, member, batch, pass, uniforms, { target, scissor, state } = {}) {
      const [shell, isSkin] = [members.shellOf(member), members.isSkin(member)];
      if (!target && painter.picture) {
        painter.target(primeDepth(painter, shell));
        painter.scissor(scissor);
        const skinState = shell.isFade ? ONCE_AGAINST_OWN_DEPTH : AGAINST_OWN_DEPTH;
        painter.draw(batch, pass, uniforms, isSkin ? { ...state, ...skinState } : state);
        return painter.target();
      }
      const shellMask = primeMask(painter, shell);
      const { features } = batch;
      painter.target(target);
      painter.scissor(scissor);
      batch.features |= maskedBit;
      painter.draw(batch, pass, { ...uniforms, shellMask, hasShellMask: true, isSkin }, state);
      batch.features = features;
    },
    rehearse(painter, batch, pass, isAside) {
      painter.draw(batch, pass);
      if (members.count === 0) return;
      const skins = painter.batch(members.allSkins());
      if (!isAside) painter.draw(skins, PRIME_DEPTH);
      if (!isAside && painter.picture) return void privateDepth(painter);
      painter.draw(skins, PRIME_MASK);
      painter.draw({ ...batch, features: batch.features | maskedBit }, pass);
    },
  };
}
