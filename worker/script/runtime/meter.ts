/** A Java exception on its way up. It is no `Error`, since a script may catch thousands and needs no stack trace. */
export class Thrown {
  /** The Java class, such as `NullPointerException`. A name that ends in `Error` cannot be caught. */
  readonly type: string;
  readonly message: string;
  readonly position: number;

  constructor(type: string, message: string, position = meter.position) {
    this.type = type;
    this.message = message;
    this.position = position;
  }
}

export function illegal(message: string, position?: number): Thrown {
  return new Thrown("IllegalArgumentException", message, position);
}

export function nullPointer(action: string): Thrown {
  return new Thrown("NullPointerException", `Cannot ${action}: the value is null. Test for null first, or use [?.].`);
}

export const LIMITS = {
  sourceLength: 65_535,
  /** Of the scripts that are compiled at one time. */
  allSourcesLength: 500_000,
  /** How deep brackets, blocks and chains of operators may go. */
  nesting: 400,
  /** A step is about one operator. All the runs of a script draw on this, and each run pays `stepsPerRun` back in. */
  steps: 20_000_000,
  /** Enough for the cosine of two vectors of 1,536 numbers. */
  stepsPerRun: 100_000,
  /** The same kind of reserve for all the scripts of a search together, as a thousand may run between two pauses. */
  stepsOfRequest: 100_000_000,
  /** All that one run allocates, whether or not it keeps it. */
  bytes: 64_000_000,
  /** Calls in progress, each weighed by how deep its body nests, as that is what fills the real stack. */
  stack: 3_000,
};

/** What the running script has left, and where it is. Scripts run synchronously, so one meter serves them all. */
export const meter = { steps: 0, bytes: 0, stack: 0, position: 0, paramsChanged: false };

export function spend(steps: number): void {
  meter.steps -= steps;
  if (meter.steps < 0) {
    const cause = "The maximum number of statements that can be executed in a loop has been reached.";
    throw new Thrown("PainlessError", `${cause} Make the script do less, or run it on fewer documents.`);
  }
}

/** Called before the memory is taken, wherever a script chooses the amount. */
export function allocate(bytes: number): void {
  meter.bytes -= bytes;
  if (meter.bytes < 0) {
    throw new Thrown("PainlessError", `The script made over ${LIMITS.bytes / 1e6} MB of strings and collections.`);
  }
  spend(bytes >>> 3);
}

export function allocateItems(count: number): void {
  allocate(48 + 40 * count);
}

export function descend(weight: number): void {
  meter.stack -= weight;
  if (meter.stack < 0) {
    throw new Thrown("StackOverflowError", "Calls or collections nest too deeply, or a collection holds itself.");
  }
}

/** Runs one level of a walk over a value that may be huge or hold itself. */
export function nested<T>(walk: () => T): T {
  descend(12);
  spend(8);
  const result = walk();
  meter.stack += 12;
  return result;
}
