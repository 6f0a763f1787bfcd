import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

/** The folder is in the checkout, so that its files find the packages. */
export async function inScratchFolder<Result>(
  use: (folder: string) => Promise<Result>,
): Promise<Result> {
  mkdirSync("tmp", { recursive: true });
  const folder = mkdtempSync(resolve("tmp/bench-"));
  // The checkout's tsconfig would lead a bundler to src/, where a user gets dist/.
  writeFileSync(join(folder, "tsconfig.json"), "{}");
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
