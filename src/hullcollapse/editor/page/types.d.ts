// What the server sends and takes. See editor.py and changes.py.

type Path = (string | number)[];
/** y and z, in mm. */
type Point = [number, number];
/** y, z, y, z for each. */
type Segments = number[];

interface Column {
  key: string;
  help: string;
  unit: string;
  kind: "one" | "numbers" | "rows" | "names" | "named";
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
}

interface State {
  revision: number;
  open: boolean;
  file: string | null;
  folder: string;
  unsaved: boolean;
  hasWork: boolean;
  /** Unsaved work other than this section. */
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
  /** An element table has no lines. */
  dots: boolean;
  layers: { name: string; colour: string; segments: Segments }[];
  members: Shape[];
  spaces: { name: string; colour: string; rings: number[][] }[];
  axis: number | null;
}

interface Way {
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
  ways: Way[];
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

interface Verdict {
  /** The best estimate in words, or why there is none. */
  best: string | null;
  check: {
    passed: boolean | null;
    tone: "pass" | "fail" | "open";
    verdict: string;
    qualifications: string[];
    rule: string;
    governing: string;
    rows: string[][];
    basis: string;
  } | null;
  messages: Message[];
}

interface Question {
  about: "name" | "exists" | "changed";
  name: string;
  why: string;
}

type Change = { do: string; sheet?: string; row?: number } & Record<string, unknown>;

/** How a result stands to the section: of it, of what is being typed, on its way, or of an earlier one. */
type Freshness = "current" | "trial" | "updating" | "old";
