export interface Progress {
  done: number;
  /** Unknown only in a `put` of an iterable other than an array. */
  total: number | undefined;
}

/** The options of a call that may take long. Each says what its progress counts, and what a cancellation leaves. */
export interface ProgressOptions {
  onProgress?: (progress: Progress & { total: number }) => void;
  signal?: AbortSignal;
}

export const PROGRESS_OPTIONS = { onProgress: "a function", signal: "an AbortSignal" } as const;
