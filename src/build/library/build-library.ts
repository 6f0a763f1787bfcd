/** Makes the files of a library in memory: its own, their declarations, and the runtime that they need. */
import { readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { isFile } from "../../host/is-file.ts";
import { PACKAGE } from "../../host/package.ts";
import { Resolver } from "../../host/resolver.ts";
import type { Build } from "../cli/arguments.ts";
import type { Content, Outputs } from "../cli/outputs.ts";
import { dependenciesOf, SCRIPT } from "../lazy.ts";
import { stampOf, stampSince } from "../stamp.ts";
import { bundleRuntime } from "./bundle-runtime.ts";
import { compileSource, type Compiled, type Settings } from "./compile-source.ts";
import { writeDeclarations } from "./declarations.ts";
import { findLayout, isDeclaration, isInside, type Layout } from "./layout.ts";

export interface Library extends Outputs {
  /** What an earlier build wrote, and this one does not. */
  readonly leftOver: readonly string[];
}

/** The parts of a template that a library may do without. */
interface Kept {
  readonly summaries: boolean;
  readonly suspends: boolean;
}

const ALL: Kept = { summaries: true, suspends: true };

/** A library that runs no code makes it for others, who may do anything with it. */
function neededBy(modules: readonly Compiled[]): Kept {
  const needs = modules.flatMap((module) => module.needs);
  const runsCode = needs.some(({ names }) => names?.some((name) => /^(run|jit)$/.test(name)));
  const losesSight = needs.some(({ entry, names }) => entry === "index" && !names);
  if (!runsCode || losesSight) return ALL;
  return {
    summaries: needs.some(({ entry }) => entry === "flow" || entry === "specialize"),
    suspends: modules.some((module) => module.suspends),
  };
}

/** Lists what was written, so that the next build removes nothing of the user's. */
const FILE_LIST = `.${PACKAGE}-files`;

function findLeftOver({ output }: Layout, files: ReadonlyMap<string, Content>): string[] {
  const list = join(output, FILE_LIST);
  const names = isFile(list) ? readFileSync(list, "utf8").split(/\r?\n/) : [];
  return names
    .map((name) => join(output, name))
    .filter((path) => isInside(path, output) && isFile(path) && !files.has(path));
}

/** Gives a function that builds. Called again, it redoes only what a change could affect. */
export function createBuilder(command: Build): () => Promise<Library> {
  const { importsRuntime, keepsAll } = command;
  const done = new Map<string, { key: string; stamps: string[]; value: Outputs }>();
  let kept: Kept = keepsAll ? ALL : { summaries: false, suspends: false };

  function reuse<Made extends Outputs>(name: string, key: string, make: () => Made): Made {
    const last = done.get(name);
    const isCurrent = (path: string, index: number): boolean =>
      stampOf(path) === last!.stamps[index];
    if (last?.key === key && last.value.dependencies.every(isCurrent)) return last.value as Made;
    const start = Date.now();
    const value = make();
    done.set(name, {
      key,
      value,
      stamps: value.dependencies.map((path) => stampSince(start, path)),
    });
    return value;
  }

  async function build(read: string[]): Promise<Library> {
    const layout = findLayout(command.input, command.output, read);
    const paths = [...layout.places.keys()];
    read.push(...paths);
    const sources = paths.filter((path) => !isDeclaration(path));
    const resolver = new Resolver();
    // Which files there are decides what each import names.
    const listing = paths.join();

    function settingsFor({ summaries, suspends }: Kept): Settings {
      const options = { ...command.options, summaries, library: { suspends } };
      return { layout, options, importsRuntime, resolver };
    }

    function compileAll(): Compiled[] {
      const [settings, key] = [settingsFor(kept), JSON.stringify(kept) + listing];
      return sources.map((path) => reuse(path, key, () => compileSource(path, settings)));
    }

    // What is needed shows only in the compiled files, so a wrong guess takes a second round.
    let modules = compileAll();
    const needed = keepsAll ? ALL : neededBy(modules);
    if (needed.summaries !== kept.summaries || needed.suspends !== kept.suspends) {
      kept = needed;
      modules = compileAll();
    }
    read.push(...modules.flatMap(({ dependencies }) => dependencies));

    const scripts = modules.filter((_, index) => SCRIPT.test(sources[index]!));
    const declarations = reuse("declarations", listing, () => ({
      ...writeDeclarations(settingsFor(kept)),
      dependencies: [
        ...paths.filter(isDeclaration),
        ...scripts.flatMap((each) => each.dependencies),
      ],
    }));
    const needs = importsRuntime ? [] : modules.flatMap((module) => module.needs);
    const parts = [...modules, declarations];
    const files = new Map<string, Content>(await bundleRuntime(needs, layout.output));
    // A compiled file's map comes before the copy of any that its source had.
    for (const [path, content] of parts.flatMap((part) => [...part.files]))
      if (!files.has(path)) files.set(path, content);

    const names = Array.from(files.keys(), (path) =>
      relative(layout.output, path).replaceAll(sep, "/"),
    );
    files.set(join(layout.output, FILE_LIST), `${names.sort().join("\n")}\n`);
    return {
      files,
      dependencies: [...new Set(read)],
      warnings: parts.flatMap(({ warnings }) => warnings),
      leftOver: findLeftOver(layout, files),
    };
  }

  return async () => {
    const read = [command.input];
    try {
      return await build(read);
    } catch (error) {
      const dependencies = [...read, ...dependenciesOf(error)];
      throw Object.assign(error as Error, { stagedJs: { dependencies } });
    }
  };
}
