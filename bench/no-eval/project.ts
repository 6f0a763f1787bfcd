/** Writes one module in each of the ways that are compared. It exports its functions as `calls`. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";

/** Not staged at all, specialized by the build, or specialized at run time, which needs eval. */
export type Way = "plain" | "atBuild" | "atRunTime";

/** All but `library` is source text. */
export interface Program {
  readonly library: string;
  readonly head: string;
  /** Is left out of the plain module, whose bundle it would swell. */
  readonly examplesImport?: string;
  readonly calls: Record<string, { readonly call: string; readonly examples: string }>;
}

export interface Project {
  readonly entry: string;
  /** The packages to mark. With none, the plugin is left out. */
  readonly marked: string[];
}

const IMPORTS = `import { bracket, run } from "staged-js";
import { specialize } from "staged-js/specialize";`;

const specialized = (call: string, examples: string): string =>
  `specialize(bracket((x) => ${call}), { examples: ${examples}.map((x) => [x]) })`;

const DECLARE: Record<Way, (name: string, call: string, examples: string) => string> = {
  plain: (name, call) => `const ${name} = (x) => ${call};`,
  atBuild: (name, call, examples) => `const ${name} = run.atBuild(${specialized(call, examples)});`,
  // The loop fills the library's caches, as docs/specialize.md advises.
  atRunTime: (name, call, examples) =>
    `for (const x of ${examples}) ${call};\nconst ${name} = run(${specialized(call, examples)});`,
};

export function writeProject(folder: string, program: Program, way: Way): Project {
  const { library, head, examplesImport = "", calls } = program;
  const entry = join(folder, `${library}.${way}.js`);
  const lines = [
    ...(way === "plain" ? [] : [IMPORTS, examplesImport]),
    head,
    ...Object.entries(calls).map(([name, { call, examples }]) =>
      DECLARE[way](name, call, examples),
    ),
    `export const calls = { ${Object.keys(calls)} };`,
  ];
  writeFileSync(entry, lines.join("\n"));
  return { entry, marked: way === "plain" ? [] : [library] };
}
