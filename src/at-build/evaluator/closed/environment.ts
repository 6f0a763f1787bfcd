/**
 * The environment and the machine are the build's, and not the program's.
 *
 * The project's code cannot read them. Packages test for such things all the time, so they get an
 * environment that is empty, but for what the bundler defines, and the machine as it is, except in a rehearsal.
 */
import os from "node:os";
import { definedVariable } from "../../../host/view.ts";
import type { Unknown } from "../rehearsal/unknown.ts";
import { running } from "../running.ts";
import { asker, intercept, keysOf, makesData, use } from "./guard.ts";

/** One that the project has handed to a package is still the project's. */
function createEnvironment(isProjects: boolean): NodeJS.ProcessEnv {
  const isClosed = (): boolean => isProjects || asker() === "project";

  function read(key: string | symbol): string | undefined {
    const run = running.getStore()?.run;
    if (typeof key === "symbol" || !run) return undefined;
    const { environment, view } = run.job;
    const known = run.environment.get(key) ?? definedVariable(view, key);
    if (known !== undefined) return known;
    const isUsed = Object.hasOwn(environment, key) || isClosed() || makesData();
    const standIn = isUsed && use(`process.env.${key}`, `process.env.${key}`);
    // A package would take a stand-in for a flag that is set.
    if (standIn) return isClosed() ? (standIn as never) : undefined;
    return environment[key];
  }

  const isInherited = (key: string | symbol): boolean => key in Object.prototype || key === "then";

  return new Proxy<NodeJS.ProcessEnv>(
    {},
    {
      get: (target, key) => (isInherited(key) ? Reflect.get(target, key) : read(key)),
      has: (_, key) => read(key) !== undefined,
      getOwnPropertyDescriptor(_, key) {
        const value = read(key);
        return value === undefined
          ? undefined
          : { value, writable: true, enumerable: true, configurable: true };
      },
      ownKeys() {
        if (isClosed()) use("process.env", "process.env");
        const run = running.getStore()?.run;
        return [
          ...new Set([
            ...Object.keys(run?.job.environment ?? {}),
            ...(run?.environment.keys() ?? []),
          ]),
        ];
      },
      set(_, key, value) {
        // What a package sets, as from a .env file, only fills in for the real environment.
        if (asker() === "project")
          running.getStore()!.run.environment.set(String(key), String(value));
        return true;
      },
    },
  );
}

const MACHINE =
  /^(argv0?|execArgv|execPath|p?pid|platform|arch|versions?|release|title|stdin|memoryUsage|get[e]?[ug]id)$/;

function useMachine(name: string): Unknown | false | undefined {
  const who = asker();
  return (who === "project" || (who === "package" && makesData())) && use("machine", name);
}

export function closeEnvironment(): void {
  const environments = {
    node: process.env,
    project: createEnvironment(true),
    package: createEnvironment(false),
  };
  Object.defineProperty(process, "env", { get: () => environments[asker()], set() {} });

  for (const key of keysOf(process, MACHINE)) {
    const property = Object.getOwnPropertyDescriptor(process, key)!;
    Reflect.defineProperty(process, key, {
      get() {
        return (
          useMachine(`process.${key}`) ||
          (property.get ? property.get.call(process) : property.value)
        );
      },
      set: (value) => void (property.value = value),
    });
  }
  for (const key of keysOf(os, /./)) intercept(os, key, () => useMachine(`os.${key}`));
}
