/** `staged-js expand` */
import type { Program } from "@babel/types";
import type { TemplateData } from "../../runtime/format.ts";
import { compileProgram } from "../../plugin/pipeline.ts";
import { portablePath } from "../../plugin/place.ts";
import { decode } from "../../runtime/template.ts";
import { dump } from "../../tree/dump.ts";
import { readStored } from "../../tree/stored.ts";
import { failOnFirst } from "../../plugin/fail-on-first.ts";
import { checkSeparability } from "../../separability/load.ts";
import { transform } from "../../host/transform.ts";
import { readSource } from "../../host/read-source.ts";
import { transformSource } from "../transform-source.ts";
import type { Expand } from "./arguments.ts";

/** It runs no generator, so the brackets that only `run.atBuild` uses are there too. */
function trees(source: string, { input: filename, options }: Expand): string {
  const origin = { filename, path: portablePath(filename), report: failOnFirst(source) };
  const templates: TemplateData[] = [];
  const change = (program: Program): void =>
    void templates.push(...compileProgram(program, origin, options, checkSeparability).templates);
  transform({ source, filename }, { change, withMap: false });
  const entries = templates
    .sort((a, b) => a.place.localeCompare(b.place, "en", { numeric: true }))
    .map((data) => `${data.place}\n${dump(readStored(data.flow!).tree, decode(data).slots)}`);
  return entries.join("\n\n") || "The file has no brackets.";
}

export function expand(command: Expand & { readonly asTrees: boolean }): void {
  const { input: filename, options } = command;
  const source = readSource(filename);
  if (command.asTrees) return console.log(trees(source, command));
  const { code, warnings } = transformSource({ source, filename, options, withMap: false });
  for (const warning of warnings) console.warn(warning);
  console.log(code);
}
