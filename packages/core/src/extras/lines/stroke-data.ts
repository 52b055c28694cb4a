import { MAX_VERTICES, checkAttribute, checkList } from '../../geometry/geometry-data.ts';
import { withLength } from '../../support/arrays.ts';
import { checkChoice, checkOptions, fail, isList, show } from '../../support/errors.ts';

const UNITS = ['pixels', 'world'] as const;
const MODES = ['strip', 'loop', 'segments'] as const;

interface StrokeData {
  /** Three numbers a point. */
  positions: ArrayLike<number>;
  /** RGBA for each point, from 0 to 1. */
  colors?: ArrayLike<number> | undefined;
  /** Of `width`: CSS pixels by default, or a render target's own. An entity's scale changes neither. */
  units?: (typeof UNITS)[number] | undefined;
}

export interface LinesData extends StrokeData {
  /** 1 by default. */
  width?: number | undefined;
  /** 'strip', the default, joins each point to the next; 'loop' also the last to the first; 'segments' each two. */
  mode?: (typeof MODES)[number] | undefined;
}

export interface PointsData extends StrokeData {
  /** The diameter of all, or of each. 1 by default. */
  width?: number | ArrayLike<number> | undefined;
}

export type Changes<Data> = { [Name in keyof Data]?: Data[Name] | undefined };

/** Lines or points as they are kept, in arrays of their own. */
export interface Stroke {
  positions: Float32Array;
  colors: Float32Array | undefined;
  width: number | Float32Array;
  units: (typeof UNITS)[number];
  mode: (typeof MODES)[number] | 'points';
}

export const createStroke = (mode: Stroke['mode']): Stroke => ({
  positions: new Float32Array(0),
  colors: undefined,
  width: 1,
  units: 'pixels',
  mode,
});

const MAX_WIDTH = 1e9;
/** A segment takes eight vertices. */
const MAX_POINTS = MAX_VERTICES / 8 - 1;

function checkWidth(width: unknown, count: number, isPoints: boolean): void {
  const isEach = isPoints && isList(width);
  if (isEach) checkAttribute('width', width, 1, count);
  for (let i = 0; i < (isEach ? count : 1); i++) {
    const each = isEach ? width[i] : width;
    if (typeof each !== 'number' || !(each >= 0 && each <= MAX_WIDTH)) {
      fail(`A width must be a number from 0 to ${MAX_WIDTH}, not ${show(each)}.`);
    }
  }
}

function copied(list: unknown, values: ArrayLike<number>): Float32Array {
  const copy = withLength(list instanceof Float32Array ? list : new Float32Array(0), values.length);
  copy.set(values);
  return copy;
}

/** Lays changes over a stroke. If any is wrong it throws, and nothing changes. */
export function changeStroke(
  stroke: Stroke,
  changes: Changes<PointsData & Pick<LinesData, 'mode'>>,
  caller: string,
): void {
  const isPoints = stroke.mode === 'points';
  checkOptions(caller, changes, ['positions', 'colors', 'width', 'units', ...(isPoints ? [] : ['mode'])]);
  const { positions = stroke.positions, colors = stroke.colors, width = stroke.width } = changes;
  const { units = stroke.units, mode = stroke.mode } = changes;
  checkList('positions', positions);
  const count = Math.ceil(positions.length / 3);
  if (count > MAX_POINTS) fail(`${caller} takes at most ${MAX_POINTS} points, not ${count}. Split them.`);
  checkAttribute('positions', positions, 3, count);
  if (colors !== undefined) checkAttribute('colors', colors, 4, count);
  checkWidth(width, count, isPoints);
  checkChoice('units', units, UNITS);
  if (!isPoints) checkChoice('mode', mode, MODES);
  if (mode === 'segments' && count % 2) fail(`The mode 'segments' takes two points for each, and there are ${count}.`);

  stroke.positions = copied(stroke.positions, positions);
  stroke.colors = colors && copied(stroke.colors, colors);
  stroke.width = typeof width === 'number' ? width : copied(stroke.width, width);
  stroke.units = units;
  stroke.mode = mode;
}
