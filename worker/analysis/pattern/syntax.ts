/** A parsed pattern. Flags are gone from it: the parser spells them out, since they may change inside a pattern. */
export type Node =
  /** One code point. `source` is a RegExp's, as classes.ts writes them. */
  | { type: "set"; source: string }
  /** A place, such as the end of a line. `source` is of a RegExp that reads nothing and looks only a little way. */
  | { type: "anchor"; source: string }
  | { type: "sequence"; parts: Node[] }
  | { type: "choice"; branches: Node[] }
  | Repeat
  | { type: "capture"; group: number; body: Node }
  | { type: "backReference"; group: number }
  | { type: "atomic"; body: Node }
  | { type: "look"; behind: boolean; negated: boolean; body: Node };

export interface Repeat {
  type: "repeat";
  least: number;
  most: number;
  lazy: boolean;
  body: Node;
}

export interface Syntax {
  root: Node;
  groupCount: number;
  groupByName: Map<string, number>;
  hasBackReference: boolean;
}

export function canBeEmpty(node: Node): boolean {
  switch (node.type) {
    case "set":
      return false;
    case "sequence":
      return node.parts.every(canBeEmpty);
    case "choice":
      return node.branches.some(canBeEmpty);
    case "repeat":
      return node.least === 0 || canBeEmpty(node.body);
    case "capture":
    case "atomic":
      return canBeEmpty(node.body);
    default:
      return true;
  }
}
