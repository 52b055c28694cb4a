import { describe, expect, it, vi } from 'vitest';
import { RED, WHITE, expectColor } from '../../../test-kit/stage.ts';
import { aboutZ, createAnimatedStage } from './stage.ts';

const SLIDE = { property: 'Transform.position.x', times: [0, 2], values: [0, 4] };

function createSlider(track = SLIDE) {
  const stage = createAnimatedStage();
  const root = stage.engine.spawn({ Transform: {} });
  const xAfter = (dt) => (stage.engine.step(dt), stage.positionOf(root)[0]);
  return { ...stage, root, clip: stage.clipOf(track), xAfter };
}

describe('a track', () => {
  it.each([
    ['step', [1, 5], 1],
    ['linear', [1, 5], 2],
    // Hermite's basis at a quarter, with tangents of 3 and −1 a second over 2 seconds.
    ['cubic', [0, 1, 3, -1, 5, 0], 0.84375 + 0.140625 * 6 + 0.15625 * 5 + 0.046875 * 2],
  ])('interpolates by %s', (interpolation, values, expected) => {
    const { engine, root, clip, xAfter } = createSlider({ ...SLIDE, interpolation, values });
    engine.play(root, clip);
    expect(xAfter(0.5)).toBeCloseTo(expected, 5);
  });

  it('turns at an even pace and the short way, and carries what is parented to its joint', () => {
    const { engine, clipOf, positionOf } = createAnimatedStage();
    const root = engine.spawn({ Transform: {} });
    const hand = engine.spawn({ Transform: { parent: root }, Joint: { name: 'hand' } });
    const sword = engine.spawn({ Transform: { parent: hand, position: [1, 0, 0] } });
    const values = [...aboutZ(0), ...aboutZ(2).map((part) => -part)];
    engine.play(root, clipOf({ joint: 'hand', property: 'rotation', times: [0, 1], values }));
    engine.step(0.25);
    expect(positionOf(sword)[0]).toBeCloseTo(Math.cos(0.5), 5);
    expect(positionOf(sword)[1]).toBeCloseTo(Math.sin(0.5), 5);
  });

  it('animates colour and opacity', () => {
    const { engine, pane, draw } = createAnimatedStage();
    const ghost = pane(-2, WHITE, {});
    const tracks = [
      { property: 'color', times: [0, 1], values: [...WHITE, ...RED] },
      { property: 'opacity', times: [0, 1], values: [1, 0] },
    ];
    engine.play(ghost, engine.createClip({ tracks }));
    expectColor(draw(0.5).centre, [0.5, 0.25, 0.25]);
  });
});

describe('playing', () => {
  it('loops, at any speed, and seeks', () => {
    const { engine, root, clip, xAfter } = createSlider();
    engine.play(root, clip);
    expect([xAfter(0), xAfter(1.5), xAfter(1)]).toEqual([0, 3, 1]);
    engine.play(root, clip, { speed: -2 });
    expect(xAfter(0.25)).toBe(3);
    engine.seek(root, 1);
    expect(xAfter(0)).toBe(2);
  });

  it('holds the end of a clip that does not loop, and says so once', () => {
    const { engine, root, clip, xAfter } = createSlider();
    const [onEnd, onAnyEnd] = [vi.fn(), vi.fn()];
    engine.onClipEnd(onAnyEnd);
    engine.play(root, clip, { loop: false, onEnd });
    expect([xAfter(1), onEnd.mock.calls.length]).toEqual([2, 0]);
    expect([xAfter(5), xAfter(1)]).toEqual([4, 4]);
    for (const listener of [onEnd, onAnyEnd]) expect(listener.mock.calls).toEqual([[root, clip]]);
  });

  it('cross-fades while both clips run, and back to rest', () => {
    const { engine, root, clip, clipOf, xAfter } = createSlider();
    engine.set(root, { Transform: { position: [-8, 0, 0] } });
    engine.play(root, clip);
    xAfter(0.5);
    engine.play(root, clipOf({ ...SLIDE, values: [10, 10] }), { fade: 1 });
    expect([xAfter(0.25), xAfter(0.75)]).toEqual([1.5 * 0.75 + 2.5, 10]);
    engine.stopClip(root, { fade: 1 });
    expect([xAfter(0.5), xAfter(0.5)]).toEqual([1, -8]);
    engine.set(root, { Transform: { position: [3, 0, 0] } });
    expect(xAfter(1)).toBe(3);
  });

  it('goes on apart in a copy, and not in a new entity with an old id', () => {
    const { engine, clipOf, positionOf } = createAnimatedStage();
    const root = engine.spawn({ Transform: {} });
    const joint = engine.spawn({ Transform: { parent: root }, Joint: { name: 'arm' } });
    engine.play(root, clipOf({ ...SLIDE, joint: 'arm' }));
    const copy = engine.clone(root, { Animator: { speed: 2 } });
    engine.step(0.5);
    expect([positionOf(joint)[0], positionOf(copy + 1)[0]]).toEqual([1, 2]);
    engine.despawn(joint);
    const stranger = engine.spawn({ Transform: { parent: root } });
    engine.step(0.25);
    expect([stranger, positionOf(stranger)[0]]).toEqual([joint, 0]);
  });
});

it('bad clips, skins and targets are refused with the culprit and the remedy', () => {
  const { engine, root, clipOf } = createSlider();
  const skin = { joints: ['a'], influences: 1, indices: [0, 0, 0], weights: [1, 1, 1] };
  for (const [work, message] of [
    [() => clipOf({ ...SLIDE, times: [1, 0] }), 'Put its keys in order'],
    [() => clipOf({ ...SLIDE, values: [0, NaN] }), 'NaN at index 1'],
    [() => clipOf({ ...SLIDE, property: 'rotation', values: [0, 0, 0, 0, 1, 0] }), 'A rotation is a quaternion'],
    [() => clipOf({ ...SLIDE, property: 'postion' }), 'position'],
    [() => engine.play(root, undefined), 'model.clips'],
    [() => engine.seek(root, 1), 'Call play() first'],
    [() => engine.createSkin({ ...skin, indices: [0, 3, 0] }), 'Vertex 1 of a skin follows joint 3'],
    [() => engine.createSkin({ ...skin, pivots: [0, 0] }), '3 for each of its joints'],
    [() => engine.createMorphTargets([{ positions: [0, 0, 0] }, { positions: [0] }]), 'Morph target 1'],
  ]) {
    expect(work).toThrow(message);
  }
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  engine.play(root, clipOf({ ...SLIDE, joint: 'tail' }));
  expect(warn.mock.calls).toEqual([[expect.stringContaining("is named 'tail'")]]);
  warn.mockRestore();
});
