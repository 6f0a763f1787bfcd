/** As in Node, a program is not over while it has a timer that may still fire. */

type Start = (callback: () => void, delay?: number) => number;

/** Takes over the worker's timers. The function that it gives waits until none is left. */
export function watchTimers(): () => Promise<void> {
  const { setTimeout, setInterval, clearTimeout } = self;
  const pending = new Set<number>();

  const watched =
    (start: Start) =>
    (callback: (...args: unknown[]) => void, delay?: number, ...args: unknown[]): number => {
      const id = start(() => {
        if (start === setTimeout) pending.delete(id);
        callback(...args);
      }, delay);
      pending.add(id);
      return id;
    };
  const clear = (id: number): void => (pending.delete(id), clearTimeout(id));
  Object.assign(self, {
    setTimeout: watched(setTimeout),
    setInterval: watched(setInterval),
    clearTimeout: clear,
    clearInterval: clear,
  });

  return async () => {
    // At least one turn, in which promises settle and their rejections are reported.
    do await new Promise((resolve) => setTimeout(resolve, 10));
    while (pending.size);
  };
}
