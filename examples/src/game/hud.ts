import type { ControlElements } from './controls.ts';
import './hud.css';
import { HEARTS, type Round, countGathered } from './rules.ts';

export interface Hud extends ControlElements {
  show(round: Round): void;
  remove(): void;
}

const MARKUP = `
  <div class="surface"></div>
  <div class="stick"></div>
  <p class="status"><span class="hearts"></span><span class="wisps"></span><output class="score"></output></p>
  <div class="notice" role="status">
    <h2></h2>
    <p></p>
    <p class="for-keys">Arrows, WASD or a drag to walk; hold Space to shield; R to restart.</p>
    <p class="for-touch">Drag to walk, and hold the button to shield.</p>
    <button class="restart">Play again</button>
  </div>
  <button class="shield" tabindex="-1">Shield</button>`;

function noticeOf(round: Round): [title: string, text: string] {
  const { phase, score, wisps } = round;
  if (phase === 'won') return ['The shrine is lit', `${score} points, in ${Math.round(round.time)} seconds.`];
  if (phase === 'lost') return ['Your lantern went out', `${score} points.`];
  if (phase === 'playing') return ['', countGathered(round) === wisps.length ? 'Now wade out to the shrine.' : ''];
  return ['Lanternwood', `Bring ${wisps.length} wisps to the shrine.`];
}

const tally = (mark: string, count: number, blank: string, total: number): string =>
  mark.repeat(count) + blank.repeat(total - count);

/** Lays the score, the notices and the touch controls over `parent`. */
export function createHud(parent: HTMLElement): Hud {
  const root = Object.assign(document.createElement('div'), { className: 'lanternwood', innerHTML: MARKUP });
  parent.append(root);
  const find = (selector: string): HTMLElement => root.querySelector(selector)!;
  const shieldButton = find('.shield');

  function write(selector: string, text: string): void {
    const element = find(selector);
    if (element.textContent !== text) element.textContent = text;
  }

  return {
    surface: find('.surface'),
    stick: find('.stick'),
    shieldButton,
    restartButton: find('.restart'),
    show(round) {
      const [title, text] = noticeOf(round);
      root.dataset.phase = round.phase;
      write('.hearts', tally('♥', round.hearts, '♡', HEARTS));
      write('.wisps', tally('●', countGathered(round), '○', round.wisps.length));
      write('.score', `${round.score}`);
      write('.notice h2', title);
      write('.notice p', text);
      shieldButton.style.setProperty('--charge', `${round.shield.charge}turn`);
    },
    remove: () => root.remove(),
  };
}
