/** `staged-js expand` */
import { readSource } from "../read-source.ts";
import { transformSource } from "../transform-source.ts";
import type { Expand } from "./arguments.ts";

export function expand({ input: filename, options }: Expand): void {
  const source = readSource(filename);
  console.log(transformSource({ source, filename, options, withMap: false }).code);
}
