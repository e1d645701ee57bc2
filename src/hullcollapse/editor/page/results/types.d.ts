// The results that the server sends. See the package `outcome`.

interface Picture {
  colouring: string;
  legend: string;
  /** True for an element table, whose rows are drawn as dots. */
  dots: boolean;
  layers: { name: string; colour: string; segments: Segments }[];
  members: Shape[];
  spaces: { name: string; colour: string; rings: number[][] }[];
  /** The elastic neutral axis: the centroid, and the slope dz/dy. */
  axis: { at: Point; slope: number } | null;
}

interface Bending {
  name: string;
  kNm: number;
  shown: string;
  about: string;
  change: string | null;
  peak: Point;
  curve: Point[];
  saved: Point[];
}

interface Strength {
  unit: string;
  method: string;
  plastic: number;
  bendings: Bending[];
  properties: string[][];
  elements: string;
  frames: { summary: string; fails: boolean; rows: CheckRow[]; about: string } | null;
}

interface Message {
  level: "error" | "warning" | "note";
  text: string;
  cells: { sheet: string; path: Path; column: string }[];
  remove?: Path;
}

interface Outcome {
  empty: boolean;
  damage: string | null;
  picture: Picture;
  strength: Strength | null;
  checked: boolean;
  messages: Message[];
}

/** The view that shows a check, and the member that it names, unless it is of the whole section. */
interface CheckTarget {
  member: { path: Path; at: Point } | null;
  colouring: string;
  loadCase: string | null;
}

/** A check, a permissible load or a grillage. */
interface CheckRow {
  label: string;
  about: string;
  outcome: string;
  fails: boolean;
  target?: CheckTarget | null;
}

interface Band {
  name: string;
  colour: string;
  width: number;
  fails: boolean;
}

interface UtilisationDrawing {
  bands: Band[];
  strokes: { band: number; width: number; segments: Segments }[];
  notChecked: Segments;
  highest: number;
  at: Point;
  checks: string[];
  /** Columns with a row for each segment. `check` is an index of `checks`, and `permissible` is in MPa. */
  members: {
    segments: Segments;
    name: string[];
    utilisation: number[];
    check: number[];
    permissible: (number | null)[];
  };
}

interface Utilisation {
  kind: string;
  loadCase: string | null;
  /** Null if no such check was made. The notes then say why. */
  drawing: UtilisationDrawing | null;
  notes: string[];
}

interface Verdict {
  /** The best estimate by direction, and its basis or the reason why there is none. */
  best: { shown: Record<string, string>; about: string } | null;
  check: {
    passed: boolean | null;
    tone: "pass" | "fail" | "open";
    verdict: string;
    qualifications: string[];
    rule: string;
    governing: string;
    loadCases: string[];
    loadCase: string | null;
    /** The governing check of each kind, in that load case. */
    kinds: CheckRow[];
    rows: CheckRow[];
    basis: string;
    permissible: { summary: string; rows: CheckRow[]; about: string } | null;
  } | null;
  utilisation: Utilisation | null;
  messages: Message[];
}

interface StripResult {
  unit: string;
  /** A direction that passed no peak has null for its moment, ratio and peak. */
  bendings: {
    name: string;
    kNm: number | null;
    shown: string | null;
    ratio: number | null;
    peak: Point | null;
    curve: Point[];
    shape: Segments;
    magnification: number;
  }[];
  rows: string[][];
  about: string;
}

/** A run of the finite strips. See the package `finite_strips`. */
interface StripRun {
  identifier: string;
  running: boolean;
  seconds: number;
  forecast: string;
  progress: number;
  damage: string | null;
  edited: boolean;
  messages: Omit<Message, "cells">[];
  error: string | null;
  result: StripResult | null;
}

/** Whether a result is up to date, is for a value being typed, is being computed, or is for an earlier section. */
type Freshness = "current" | "trial" | "updating" | "old";
