/** time-build BUNDLER PROJECT: the nanoseconds of a process's first build. */
import { bundleOf, BUNDLERS, type Bundler } from "../bundlers.ts";
import type { Project } from "../project.ts";

const bundler = process.argv[2] as Bundler;
const project: Project = JSON.parse(process.argv[3]!);

const start = performance.now();
await BUNDLERS[bundler](project, bundleOf(project, bundler));
console.log(JSON.stringify((performance.now() - start) * 1e6));
