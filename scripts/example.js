// npm run example -- NAME [ARGUMENT…]
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";

const examples = join(import.meta.dirname, "../examples");
const names = readdirSync(examples, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);
const [name, ...rest] = process.argv.slice(2);

if (!names.includes(name)) {
  console.error(`Usage: npm run example -- NAME\nExamples: ${names.join(", ")}`);
  process.exit(2);
}
const command = ["--import", "staged-js/register", join(examples, name, "main.ts"), ...rest];
process.exit(spawnSync(process.execPath, command, { stdio: "inherit" }).status ?? 1);
