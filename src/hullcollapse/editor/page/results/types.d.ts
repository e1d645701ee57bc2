// The results that the server sends. See the package `outcome`.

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

/** Whether a result is up to date, is for a value being typed, is being computed, or is for an earlier section. */
type Freshness = "current" | "trial" | "updating" | "old";
