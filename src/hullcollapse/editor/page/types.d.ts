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
  examples: Record<string, { title: string; dimensions: Record<string, number> }>;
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

/** Straight legs of panels that move together, such as a whole deck. */
interface Plating {
  legs: { panel: number; leg: number; segments: Segments }[];
  /** The unit vector of a positive distance. */
  direction: Point;
}

interface Dimensions {
  breadth: number;
  depth: number;
  /** The lower left and upper right corners between which they are measured. */
  corners: [Point, Point];
}

interface Sketch {
  half: boolean;
  lines: Shape[];
  points: { path: Path; at: Point }[];
  damage: Shape[];
  pillars: Segments;
  platings: Plating[];
  dimensions: Dimensions | null;
  /** Each segment runs from an edge that ends free to the plating near it. */
  freeEdges: Shape[];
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

interface Question {
  about: "name" | "exists" | "changed";
  name: string;
  why: string;
}

type Change = { do: string; sheet?: string; row?: number } & Record<string, unknown>;
