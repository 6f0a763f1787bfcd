/** `run.atBuild(specialize(…))` on unmodified libraries, where eval is forbidden, beside their plain bundles. */
import { reportEdits } from "../no-eval/edits.ts";
import { reportScale } from "../no-eval/scale.ts";
import { inScratchFolder } from "../no-eval/scratch-folder.ts";
import { reportServer } from "../no-eval/server.ts";
import { reportSpeed } from "../no-eval/speed.ts";

const PARTS: Record<string, (folder: string) => Promise<void>> = {
  speed: reportSpeed,
  scale: reportScale,
  edits: reportEdits,
  server: reportServer,
};

const requested = process.argv.slice(2);
const unknown = requested.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`No part is named ${unknown}. Parts: ${Object.keys(PARTS).join(", ")}`);
  process.exit(2);
}
for (const name of requested.length ? requested : Object.keys(PARTS))
  await inScratchFolder(PARTS[name]!);
