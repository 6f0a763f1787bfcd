/** No code may reach for the network, a process or a file to write. This guards against accidents, and is no sandbox. */
import childProcess from "node:child_process";
import dgram from "node:dgram";
import dns from "node:dns";
import fs from "node:fs";
import net from "node:net";
import workerThreads from "node:worker_threads";
import type { Resource } from "../../../plugin/options.ts";
import { intercept, keysOf, use } from "./guard.ts";

const WRITERS =
  /^(writeFile|append|copy|cp|mk|rm|unlink|rename|truncate|l?(chmod|chown|utimes)|(sym)?link|createWrite)/;

const { O_WRONLY, O_RDWR, O_CREAT, O_TRUNC } = fs.constants;

const opensToWrite = (flags: unknown): boolean =>
  typeof flags === "number"
    ? Boolean(flags & (O_WRONLY | O_RDWR | O_CREAT | O_TRUNC))
    : typeof flags === "string" && /[wa+]/.test(flags);

function forbid(
  resource: Resource,
  title: string,
  owner: object,
  pattern: RegExp,
  applies: (args: unknown[]) => boolean = () => true,
): void {
  for (const key of keysOf(owner, pattern))
    intercept(owner, key, (args) => void (applies(args) && use(resource, title + key)));
}

export function closeEffects(): void {
  for (const owner of [fs, fs.promises]) {
    // A number is a file that is open already, such as standard error.
    forbid("writing", "fs.", owner, WRITERS, ([file]) => typeof file !== "number");
    forbid("writing", "fs.", owner, /^open(Sync)?$/, ([, flags]) => opensToWrite(flags));
  }
  forbid("processes", "child_process.", childProcess, /^(exec|spawn|fork)/);
  forbid("processes", "child_process.", childProcess.ChildProcess.prototype, /^spawn$/);
  forbid("processes", "worker_threads.", workerThreads, /^Worker$/);
  forbid("processes", "process.", process, /^kill$/);
  forbid("network", "net.Server#", net.Server.prototype, /^listen$/);
  forbid("network", "net.Socket#", net.Socket.prototype, /^connect$/);
  forbid("network", "dgram.Socket#", dgram.Socket.prototype, /^(bind|connect|send)$/);
  for (const owner of [dns, dns.promises, dns.Resolver.prototype, dns.promises.Resolver.prototype])
    forbid("network", "dns.", owner, /^(lookup|resolve|reverse)/);
  forbid("network", "", globalThis, /^fetch$/);
}
