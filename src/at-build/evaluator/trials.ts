/**
 * Runs the statements that are only suspected of changing what a generator needs. The program will run
 * them too, so here they must leave no mark: their logs are dropped, and one that reaches for a file,
 * a socket, a process or a timer is stopped. This guards against accidents, and is no sandbox.
 */
import { AsyncLocalStorage } from "node:async_hooks";
import childProcess from "node:child_process";
import dgram from "node:dgram";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import net from "node:net";
import timers from "node:timers";
import workerThreads from "node:worker_threads";

interface Trial {
  readonly index: number;
  /** A statement that awaits may sleep. In any other, a timer would fire after the build. */
  readonly mayWait: boolean;
  readonly onRefusal: (index: number, action: string) => void;
}

/** It follows a trial into the promises that it leaves behind. */
const running = new AsyncLocalStorage<Trial | undefined>();

const WRITERS =
  /^(write|append|copy|cp|mk|rm|unlink|rename|f?truncate|[fl]?(chmod|chown|utimes)|(sym)?link|createWrite|watch)/;

type Method = (...args: unknown[]) => unknown;

function intercept(
  owner: object,
  name: string,
  onTrial: (trial: Trial, args: unknown[]) => boolean,
): void {
  const methods = owner as Record<string, Method | undefined>;
  if (typeof methods[name] !== "function") return;
  const goesOn = (args: unknown[]): boolean => {
    const trial = running.getStore();
    return !trial || onTrial(trial, args);
  };
  methods[name] = new Proxy(methods[name], {
    apply: (target, receiver, args) =>
      goesOn(args) ? Reflect.apply(target, receiver, args) : true,
    construct: (target, args, newTarget) =>
      goesOn(args) && Reflect.construct(target, args, newTarget),
  });
}

function forbid(
  owner: object,
  names: string[],
  allows?: (trial: Trial, args: unknown[]) => boolean,
): void {
  for (const name of names) {
    intercept(owner, name, (trial, args) => {
      if (allows?.(trial, args)) return true;
      trial.onRefusal(trial.index, name);
      throw new Error(`${name} cannot be called during the build`);
    });
  }
}

/** Modules may keep these functions, so they are replaced before any module loads. */
export function guardEffects(): void {
  for (const owner of [fs, fs.promises]) {
    forbid(
      owner,
      Object.keys(owner).filter((name) => WRITERS.test(name)),
    );
    forbid(
      owner,
      ["open", "openSync"],
      (_, [, flags]) => typeof flags === "function" || !flags || flags === "r",
    );
  }
  forbid(
    childProcess,
    Object.keys(childProcess).filter((name) => /^(exec|spawn|fork)/.test(name)),
  );
  forbid(net.Server.prototype, ["listen"]);
  forbid(net.Socket.prototype, ["connect"]);
  forbid(dgram, ["createSocket"]);
  forbid(workerThreads, ["Worker"]);
  forbid(process, ["kill", "dlopen"]);
  forbid(globalThis, ["fetch"]);
  for (const owner of [globalThis, timers]) {
    forbid(owner, ["setInterval"]);
    forbid(owner, ["setTimeout", "setImmediate"], ({ mayWait }) => mayWait);
  }
  for (const name of Object.keys(console)) intercept(console, name, () => false);
  for (const stream of [process.stdout, process.stderr]) intercept(stream, "write", () => false);
  syncBuiltinESMExports();
  process.on("unhandledRejection", (error) => {
    if (!running.getStore()) throw error;
  });
}

export const enterTrial = (trial: Trial | undefined): void => running.enterWith(trial);

/** The thread serves other files next. Gives the function that undoes what is written to globals. */
export function saveGlobals(): () => void {
  const standard = [
    Object,
    Function,
    Array,
    String,
    Number,
    Boolean,
    Symbol,
    BigInt,
    RegExp,
    Date,
    Map,
    Set,
    Promise,
    Error,
  ];
  const owners = [
    globalThis,
    Math,
    JSON,
    Reflect,
    ...standard.flatMap((type) => [type, type.prototype]),
  ];
  const saved = owners.map(
    (owner: object) =>
      [
        owner,
        new Map(
          Reflect.ownKeys(owner).map((key) => [key, Reflect.getOwnPropertyDescriptor(owner, key)!]),
        ),
      ] as const,
  );
  const environment = { ...process.env };
  return () => {
    for (const [owner, properties] of saved) {
      for (const key of Reflect.ownKeys(owner))
        if (!properties.has(key)) Reflect.deleteProperty(owner, key);
      for (const [key, property] of properties) Reflect.defineProperty(owner, key, property);
    }
    for (const key of Object.keys(process.env)) if (!(key in environment)) delete process.env[key];
    Object.assign(process.env, environment);
  };
}
