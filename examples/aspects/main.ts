// npm run example -- aspects [FILE]
import { readFileSync } from "node:fs";
import { getBOMEncoding } from "@exodus/bytes/encoding-lite.js";
import { bracket, run, show } from "staged-js";
import { samples } from "../interpreter/index.ts";
import { AspectError, compile, typesOf } from "./index.ts";
import { traced } from "./tracing.ts";

const file = process.argv[2];

try {
  const bytes = readFileSync(file ?? new URL("shop.fun", import.meta.url));
  const source = new TextDecoder(getBOMEncoding(bytes) ?? "utf-8", { fatal: true }).decode(bytes);
  const code = compile(source);
  for (const [name, type] of Object.entries(typesOf(source))) console.log(`${name} : ${type}`);
  console.log(`\n${show(code)}\n`);
  console.log(run(code)((text) => process.stdout.write(text)));
} catch (error) {
  console.error(error instanceof AspectError ? `${file}:${error.message}` : String(error));
  process.exit(1);
}

if (!file) {
  console.log("\nThe staged interpreter, with `even` and `odd` traced:\n");
  run(traced(samples, "even", ["even", "odd"], bracket(console.log)))(3);
}
