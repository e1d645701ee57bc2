// The JSON values that the server sends and accepts. See editor.py and changes.py.

type Path = (string | number)[];
/** y and z, in mm. */
type Point = [number, number];
/** A flat list with four numbers for each segment: y1, z1, y2, z2. */
type Segments = number[];

interface Column {
  key: string;
  help: string;
  unit: string;
  kind: "scalar" | "numbers" | "rows" | "names" | "named";
  choices: string[];
  default: string;
  numeric: boolean;
}

interface Sheet {
  name: string;
  title: string;
  single: boolean;
  columns: Column[];
}

interface Layout {
  sheets: Sheet[];
  examples: Record<string, string>;
}

interface Row {
  path: Path;
  cells: string[];
  hints?: Record<string, string>;
}

interface Shape {
  path: Path;
  segments: Segments;
  name?: string;
  about?: string;
}

interface Sketch {
  half: boolean;
  lines: Shape[];
  points: { path: Path; at: Point }[];
  damage: Shape[];
  pillars: Segments;
}

interface State {
  revision: number;
  open: boolean;
  file: string | null;
  folder: string;
  unsaved: boolean;
  hasWork: boolean;
  /** Kept unsaved work other than the open section. */
  kept: { draft: string; about: string }[];
  atRisk: string;
  undo: boolean;
  redo: boolean;
  rows: Record<string, Row[]>;
  choices: Record<string, string[]>;
  sketch: Sketch;
  notices: string[];
  select: Path | null;
  moved: [from: number, to: number] | null;
}

interface Picture {
  legend: string;
  /** True for an element table, whose rows are drawn as dots. */
  dots: boolean;
  layers: { name: string; colour: string; segments: Segments }[];
  members: Shape[];
  spaces: { name: string; colour: string; rings: number[][] }[];
  axis: number | null;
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

/** A check or a permissible load. */
interface CheckRow {
  label: string;
  about: string;
  outcome: string;
  fails: boolean;
}

interface Verdict {
  /** The best estimate as a sentence, or the reason why there is none. */
  best: string | null;
  check: {
    passed: boolean | null;
    tone: "pass" | "fail" | "open";
    verdict: string;
    qualifications: string[];
    rule: string;
    governing: string;
    /** The governing check of each kind. */
    kinds: CheckRow[];
    rows: CheckRow[];
    basis: string;
    permissible: CheckRow[];
    aboutPermissible: string;
  } | null;
  messages: Message[];
}

interface Question {
  about: "name" | "exists" | "changed";
  name: string;
  why: string;
}

type Change = { do: string; sheet?: string; row?: number } & Record<string, unknown>;

/** Whether a result is up to date, is for a value being typed, is being computed, or is for an earlier section. */
type Freshness = "current" | "trial" | "updating" | "old";
