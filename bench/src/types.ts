export interface Settings {
  cases?: string[];
  /** `three` picks all its set-ups, `three:batched` one. */
  engines?: string[];
  /** How many frames to time. Without it, slow contestants get fewer. */
  frames?: number;
  antialias?: boolean;
  /** Whether to run the contestants that need WebGPU. */
  webGpu?: boolean;
}

export interface TrialSpec extends Settings {
  caseName: string;
  contestant: string;
}

/** What only a debugger can see. The Node runner has one; a page opened by hand does not. */
export interface Probes {
  /** The bytes of heap and array buffers that survive a collection. */
  liveBytes(): Promise<number>;
  startGarbage(): Promise<void>;
  /** The heap bytes allocated since `startGarbage`. */
  stopGarbage(): Promise<number>;
  startTiming(): Promise<void>;
  /** The thread's CPU milliseconds between each pair of time stamps since `startTiming`. */
  stopTiming(): Promise<number[]>;
}

export interface Measures {
  entities: number;
  frames: number;
  mainMs: number;
  /** Unlike the median, it counts work that is done only now and then. */
  meanMainMs: number;
  cpuMs?: number;
  wholeMs: number;
  drawCalls: number;
  bytes?: number;
  garbageBytes?: number;
}

export interface TrialResult extends Measures {
  /** A PNG, as a data URL. */
  picture: string;
}

export interface Row extends Measures {
  caseName: string;
  contestant: string;
  /** Missing for the first picture of a scene, with which the others are compared. */
  difference?: { from: string; share: number; verdict: 'agrees' | 'approximate' | 'DIFFERS' };
}

export interface SortRow {
  keys: number;
  radixMs: number;
  comparisonMs: number;
}

export interface BundleRow {
  program: string;
  minifiedBytes: number;
  gzippedBytes: number;
  /** From the start of the page's loading until its first picture is finished. */
  firstPictureMs: number;
}

export interface Results {
  renderer: string;
  antialias: boolean;
  rows: Row[];
  sorts: SortRow[];
  bundles: BundleRow[];
  failures: string[];
}

/** Whoever runs the suite: the Node runner, or the page itself. */
export interface Host {
  /** Runs a trial in a document of its own, so that no engine inherits another's compiled code or garbage. */
  runTrial(spec: TrialSpec): Promise<TrialResult>;
  measureBundles?(): Promise<BundleRow[]>;
}

declare global {
  interface Window {
    runTrial(spec: TrialSpec, probes?: Probes): Promise<TrialResult>;
    runSuite(settings: Settings, host: Host, earlier?: Results[]): Promise<{ results: Results; markdown: string }>;
  }
}
