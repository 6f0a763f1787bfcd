/** Two usual calls of each library. */
import { join } from "node:path";
import { mapValues } from "../map-values.ts";
import type { Program } from "./project.ts";

const importOf = (names: string, file: string): string =>
  `import { ${names} } from ${JSON.stringify(join(import.meta.dirname, file))};`;

function program(library: string, imports: string[], calls: Record<string, string>): Program {
  const examplesOf = (name: string): string => `INPUTS["${library}"].${name}.examples`;
  return {
    library,
    head: imports.join("\n"),
    examplesImport: importOf("INPUTS", "inputs.ts"),
    calls: mapValues(calls, (call, name) => ({ call, examples: examplesOf(name) })),
  };
}

export const PROGRAMS: Program[] = [
  program("zod", [importOf("Book, Trip", "schemas/zod.ts")], {
    flat: "Book.safeParse(x)",
    nested: "Trip.safeParse(x)",
  }),
  program(
    "valibot",
    ['import { safeParse } from "valibot";', importOf("Book, Trip", "schemas/valibot.ts")],
    { flat: "safeParse(Book, x)", nested: "safeParse(Trip, x)" },
  ),
  program("date-fns", ['import { format } from "date-fns/format";'], {
    numeric: 'format(x, "dd/MM/yyyy HH:mm")',
    worded: 'format(x, "EEE, d MMMM yyyy, h:mm a")',
  }),
];
