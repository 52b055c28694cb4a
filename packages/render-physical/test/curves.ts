/** The three curves from their definitions, on linear light. Matrices are in rows. */
const times = (rows, color) => rows.map((row) => row.reduce((sum, part, k) => sum + part * color[k], 0));
const clamp = (value) => Math.min(Math.max(value, 0), 1);

function neutral(color) {
  const [f90, ks, kd] = [0.04, 0.8 - 0.04, 0.15];
  const x = Math.min(...color);
  const f = x <= 2 * f90 ? x - x ** 2 / (4 * f90) : f90;
  const p = Math.max(...color) - f;
  if (p <= ks) return color.map((part) => part - f);
  const pn = 1 - (1 - ks) ** 2 / (p + 1 - 2 * ks);
  const g = 1 / (kd * (p - pn) + 1);
  return color.map((part) => (((part - f) * pn) / p) * g + pn * (1 - g));
}

const INTO_ACES = [
  [0.59719, 0.35458, 0.04823],
  [0.076, 0.90834, 0.01566],
  [0.0284, 0.13383, 0.83777],
];
const OUT_OF_ACES = [
  [1.60475, -0.53108, -0.07367],
  [-0.10208, 1.10813, -0.00605],
  [-0.00327, -0.07276, 1.07602],
];

function aces(color) {
  const fit = (v) => (v ** 2 + 0.0245786 * v - 0.000090537) / (0.983729 * v ** 2 + 0.432951 * v + 0.238081);
  return times(
    OUT_OF_ACES,
    times(INTO_ACES, color).map((part) => fit(part / 0.6)),
  ).map(clamp);
}

const INTO_2020 = [
  [0.6274, 0.3293, 0.0433],
  [0.0691, 0.9195, 0.0113],
  [0.0164, 0.088, 0.8956],
];
const OUT_OF_2020 = [
  [1.6605, -0.5876, -0.0728],
  [-0.1246, 1.1329, -0.0083],
  [-0.0182, -0.1006, 1.1187],
];
const INSET = [
  [0.85662715, 0.09512124, 0.04825161],
  [0.13731897, 0.76124199, 0.10143904],
  [0.11189821, 0.07679942, 0.81130237],
];
const OUTSET = [
  [1.12710058, -0.11060664, -0.01649394],
  [-0.14132976, 1.1578237, -0.01649394],
  [-0.14132976, -0.11060664, 1.25193641],
];
const SIGMOID = [-0.00232, 0.1191, 0.4298, -6.868, 31.96, -40.14, 15.5];

function agx(color) {
  const [least, most] = [-12.47393, 4.026069];
  const stops = times(INSET, times(INTO_2020, color)).map((part) => clamp((Math.log2(part) - least) / (most - least)));
  const shaped = stops.map((x) => SIGMOID.reduce((sum, factor, power) => sum + factor * x ** power, 0));
  return times(
    OUT_OF_2020,
    times(OUTSET, shaped).map((part) => Math.max(part, 0) ** 2.2),
  ).map(clamp);
}

export const CURVES = { neutral, aces, agx };
