/**
 * The environment and the machine are the build's, and not the program's.
 *
 * The project's code cannot read them. Packages test for such things all the time, so they get an
 * environment that is empty, but for what the bundler defines, and the machine as it is.
 */
import os from "node:os";
import { definedVariable } from "../../../host/view.ts";
import { running } from "../running.ts";
import { asker, intercept, keysOf, use } from "./guard.ts";

/** One that the project has handed to a package is still the project's. */
function createEnvironment(isProjects: boolean): NodeJS.ProcessEnv {
  const isClosed = (): boolean => isProjects || asker() === "project";

  function read(key: string | symbol): string | undefined {
    const run = running.getStore()?.run;
    if (typeof key === "symbol" || !run) return undefined;
    const { environment, view } = run.job;
    const known = run.environment.get(key) ?? definedVariable(view, key);
    if (known !== undefined) return known;
    if (Object.hasOwn(environment, key) || isClosed()) use(`process.env.${key}`, `process.env.${key}`);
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
        return [...new Set([...Object.keys(run?.job.environment ?? {}), ...(run?.environment.keys() ?? [])])];
      },
      set(_, key, value) {
        // What a package sets, as from a .env file, only fills in for the real environment.
        if (asker() === "project") running.getStore()!.run.environment.set(String(key), String(value));
        return true;
      },
    },
  );
}

const MACHINE =
  /^(argv0?|execArgv|execPath|p?pid|platform|arch|versions?|release|title|stdin|memoryUsage|get[e]?[ug]id)$/;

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
        if (asker() === "project") use("machine", `process.${key}`);
        return property.get ? property.get.call(process) : property.value;
      },
      set: (value) => void (property.value = value),
    });
  }
  for (const key of keysOf(os, /./))
    intercept(os, key, () => void (asker() === "project" && use("machine", `os.${key}`)));
}
