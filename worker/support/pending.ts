/**
 * Thrown by synchronous code that lacks something still on its way: a page, a chunk, a language. `settle` waits for
 * it and runs the code again, so planning and analysis need no `await` and cost nothing once all is at hand.
 * Code that may throw it has no side effects before it does, and a `catch` lets it pass.
 */
export class Pending {
  readonly ready: Promise<unknown>;

  constructor(ready: Promise<unknown>) {
    this.ready = ready;
    // Whoever retries hears of a failure; a Pending that loses to another error is dropped.
    ready.catch(() => {});
  }
}

/** Runs `step` until it no longer throws `Pending`. */
export async function settle<T>(step: () => T): Promise<T> {
  for (;;) {
    try {
      return step();
    } catch (thrown) {
      if (!(thrown instanceof Pending)) throw thrown;
      await thrown.ready;
    }
  }
}

/** Like `items.map(step)`, but goes on past a `Pending`, so that all the items wait in one round trip. */
export function mapTogether<T, U>(items: readonly T[], step: (item: T, at: number) => U): U[] {
  const results: U[] = [];
  let waits: Promise<unknown>[] | undefined;
  for (let at = 0; at < items.length; at++) {
    try {
      results.push(step(items[at], at));
    } catch (thrown) {
      if (!(thrown instanceof Pending)) throw thrown;
      waits ??= [];
      waits.push(thrown.ready);
    }
  }
  if (waits) throw new Pending(Promise.all(waits));
  return results;
}

/** Runs steps of different kinds as `mapTogether` does, and gives their results. */
export function together<Results extends unknown[]>(...steps: { [At in keyof Results]: () => Results[At] }): Results {
  return mapTogether(steps as (() => unknown)[], (step) => step()) as Results;
}

/** A getter that starts `load` on first use and throws `Pending` until it is done. A failed load is tried afresh. */
export function lazy<T>(load: () => Promise<T>): () => T {
  let loaded: { value: T } | undefined;
  let loading: Promise<unknown> | undefined;
  return () => {
    if (loaded) return loaded.value;
    loading ??= load()
      .then((value) => {
        loaded = { value };
      })
      .finally(() => {
        loading = undefined;
      });
    throw new Pending(loading);
  };
}

/** A function that is in a chunk of its own. Calling it throws `Pending` until that has loaded. */
export function onFirstUse<Args extends unknown[], Result>(
  load: () => Promise<(...args: Args) => Result>,
): (...args: Args) => Result {
  const loaded = lazy(load);
  return (...args) => loaded()(...args);
}
