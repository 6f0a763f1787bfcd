/** What a module of many schemas costs to edit. The dev server runs the generators, but does not specialize. */
import assert from "node:assert/strict";
import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createServer } from "vite";
import { duration, table } from "../report.ts";
import type { Samples } from "../samples.ts";
import { viteConfig } from "./bundlers.ts";
import { manySchemas, SCHEMAS, VALIDATORS, type Validator } from "./many-schemas.ts";
import { writeProject, type Way } from "./project.ts";

/** Numbers that are nowhere else in the module, so that each shows its edit. */
const LIMITS = [70_001, 70_002];

/** From writing an edit to one schema until Vite's dev server gives the module with that edit. */
async function timeEdits(folder: string, library: Validator, way: Way): Promise<Samples> {
  const project = writeProject(folder, manySchemas(library), way);
  const server = await createServer({
    ...viteConfig(project),
    server: { middlewareMode: true, ws: false },
  });
  const transformed = async (): Promise<string> =>
    (await server.transformRequest(`/${basename(project.entry)}`))!.code;

  async function timeEdit(limit: number): Promise<number> {
    // The watcher misses a change that comes before it is ready, or right after another.
    await sleep(300);
    const start = performance.now();
    writeProject(folder, manySchemas(library, limit), way);
    while (!(await transformed()).includes(`(${limit})`)) {
      assert(performance.now() - start < 120_000, "The dev server has missed an edit");
      await sleep(1);
    }
    return (performance.now() - start) * 1e6;
  }

  try {
    await transformed();
    const samples = [];
    for (const limit of LIMITS) samples.push(await timeEdit(limit));
    return samples;
  } finally {
    await server.close();
  }
}

export async function reportEdits(folder: string): Promise<void> {
  const rows = [];
  for (const library of VALIDATORS) {
    rows.push({
      library,
      plain: duration(await timeEdits(folder, library, "plain")),
      staged: duration(await timeEdits(folder, library, "atBuild")),
    });
  }
  table(`From an edit to one of ${SCHEMAS} schemas until Vite's dev server has the module`, rows);
}
