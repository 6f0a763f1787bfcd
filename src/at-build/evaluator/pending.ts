/** The work that a job's code has left for later. */
import { createHook } from "node:async_hooks";
import { promiseHooks } from "node:v8";
import { running, stop } from "./running.ts";
import { isOwnWork } from "./watch-reads.ts";

type Timer = (NodeJS.Timeout | NodeJS.Immediate) & { readonly _destroyed: boolean };

let timers: [type: string, timer: Timer][] = [];

createHook({
  init(_id, type, _trigger, resource) {
    const isTimer = type === "Timeout" || type === "Immediate";
    if (isTimer && running.getStore()?.isPackage === false && !isOwnWork())
      timers.push([type, resource as Timer]);
  },
}).enable();

/** They would go off during the next job. */
export function clearTimers(): void {
  for (const [type, timer] of timers)
    if (type === "Timeout") clearTimeout(timer as NodeJS.Timeout);
    else clearImmediate(timer as NodeJS.Immediate);
  timers = [];
}

export const isReadingFiles = (): boolean =>
  process.getActiveResourcesInfo().some((name) => /^(FSReq|FileHandle|CloseReq)/.test(name));

/** What a statement awaits can matter to the needed ones only if they have work that goes on meanwhile. */
export async function pause(): Promise<void> {
  let isPending = isReadingFiles() || timers.some(([, timer]) => !timer._destroyed);
  const stopWatching = promiseHooks.onBefore(() => void (isPending = true));
  await new Promise((resolve) => setImmediate(() => resolve(void stopWatching())));
  if (isPending) stop({ kind: "pending" });
}
