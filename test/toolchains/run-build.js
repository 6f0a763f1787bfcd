// node run-build.js TOOL plain
// node run-build.js TOOL modules|bundles BACKEND
// Runs what build.js wrote, and prints what each program did as JSON.
import { pathToFileURL } from "node:url";
import { pathTo, readJson } from "./folder.js";
import { OBSERVERS } from "./observe.js";

const [tool, layout, backend] = process.argv.slice(2);

const load = (file) => import(pathToFileURL(pathTo(file)));

async function observe({ kind, file, exportedAs, runtime, buildError }) {
  if (buildError) return [`does not build: ${buildError}`];
  try {
    const module = await load(file);
    const { run } = runtime ? await load(runtime) : { run: (value) => value };
    const program = exportedAs ? module[exportedAs] : module;
    return await OBSERVERS[kind](program, (code) => run(code, { backend }));
  } catch (error) {
    return [`crashed: ${error}`];
  }
}

const results = {};
for (const entry of readJson(`${tool}/${layout}.json`)) results[entry.name] = await observe(entry);
console.log(JSON.stringify(results));
