/** Makes the files of a library in memory: its own, their declarations, and the runtime that they need. */
import { relative } from "node:path";
import { Resolver } from "../../host/resolver.ts";
import type { Build } from "../cli/arguments.ts";
import type { Content, Delivery, Outputs } from "../cli/outputs.ts";
import { dependenciesOf } from "../metadata.ts";
import { isDeclaration, SCRIPT } from "../../host/dialects.ts";
import { areCurrent, stampAll, type Stamps } from "../../host/stamp.ts";
import { bundleRuntime } from "./bundle-runtime.ts";
import { compileSource, type Compiled, type Settings } from "./compile-source.ts";
import { writeDeclarations } from "./declarations.ts";
import { withFileList } from "./file-list.ts";
import { findLayout, type Layout } from "./layout.ts";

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

function refuseClashes(sources: readonly string[], { placeOf }: Layout): void {
  const origins = new Map<string, string>();
  for (const path of sources) {
    const place = placeOf(path)!;
    const names = [origins.get(place) ?? "", path, place].map((each) => relative("", each));
    if (origins.has(place))
      throw new Error(
        `${names[0]} and ${names[1]} would both be written to ${names[2]}. Rename one.`,
      );
    origins.set(place, path);
  }
}

/** Gives a function that builds. Called again, it redoes only what a change could affect. */
export function createBuilder(command: Build): () => Promise<Delivery> {
  const { importsRuntime, keepsAll } = command;
  const done = new Map<string, { key: string; stamps: Stamps; value: Outputs }>();
  let kept: Kept = keepsAll ? ALL : { summaries: false, suspends: false };

  function reuse<Made extends Outputs>(name: string, key: string, make: () => Made): Made {
    const last = done.get(name);
    if (last?.key === key && !last.value.isVolatile && areCurrent(last.stamps))
      return last.value as Made;
    const start = Date.now();
    const value = make();
    done.set(name, { key, value, stamps: stampAll(value.dependencies, start) });
    return value;
  }

  async function build(read: string[]): Promise<Delivery> {
    const layout = findLayout(command.input, command.output, read);
    const paths = layout.sources;
    read.push(...paths);
    const resolver = new Resolver();
    // Which files there are decides what each import names.
    const listing = paths.join();

    function settingsFor({ summaries, suspends }: Kept): Settings {
      const options = { ...command.options, summaries, library: { suspends } };
      return { layout, options, importsRuntime, resolver };
    }

    /** A private file joins the sources when one of them imports it. */
    const sources = new Set(paths.filter((path) => !isDeclaration(path)));

    function compileAll(): Compiled[] {
      const [settings, key] = [settingsFor(kept), JSON.stringify(kept) + listing];
      return Array.from(sources, (path) => {
        read.push(path);
        const compiled = reuse(path, key, () => compileSource(path, settings));
        for (const imported of compiled.imported)
          if (!isDeclaration(imported)) sources.add(imported);
        return compiled;
      });
    }

    // What is needed shows only in the compiled files, so a wrong guess takes a second round.
    let modules = compileAll();
    const needed = keepsAll ? ALL : neededBy(modules);
    if (needed.summaries !== kept.summaries || needed.suspends !== kept.suspends) {
      kept = needed;
      modules = compileAll();
    }
    read.push(...modules.flatMap(({ dependencies }) => dependencies));

    const all = [...sources, ...paths.filter(isDeclaration)];
    refuseClashes(all, layout);
    const scripts = modules.filter((_, index) => SCRIPT.test(all[index]!));
    const declarations = reuse("declarations", all.join(), () => {
      const made = writeDeclarations(all, settingsFor(kept));
      return {
        ...made,
        dependencies: [...made.dependencies, ...scripts.flatMap((each) => each.dependencies)],
      };
    });
    read.push(...declarations.dependencies);
    const needs = importsRuntime ? [] : modules.flatMap((module) => module.needs);
    const parts = [...modules, declarations];
    const files = new Map<string, Content>(await bundleRuntime(needs, layout.output));
    // A compiled file's map comes before the copy of any that its source had.
    for (const [path, content] of parts.flatMap((part) => [...part.files]))
      if (!files.has(path)) files.set(path, content);

    return {
      ...withFileList(files, layout.output),
      dependencies: [...new Set(read)],
      warnings: parts.flatMap(({ warnings }) => warnings),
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
