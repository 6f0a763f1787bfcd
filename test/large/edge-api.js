// Builds examples/edge-api specialized and plain, and prints what each answers in workerd.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildWorkers } from "../../bench/no-eval/edge-api/build.ts";
import { whileServing } from "../../bench/no-eval/edge-api/workerd.ts";
import { inScratchFolder } from "../../bench/no-eval/scratch-folder.ts";
import { REQUESTS } from "./edge-api-requests.js";

const EVAL_PROBE = `export default {
  fetch() {
    try {
      return new Response(new Function("return 'allowed'")());
    } catch (error) {
      return new Response(error.name);
    }
  },
};`;

async function answersOf(origin) {
  const answers = [];
  for (const { path, body } of REQUESTS) {
    const headers = { "content-type": "application/json" };
    const method = body === undefined ? "GET" : "POST";
    const response = await fetch(origin + path, { method, headers, body });
    answers.push({ status: response.status, text: await response.text() });
  }
  return answers;
}

const observe = async (project) => ({
  bundle: readFileSync(join(project, "dist/worker.js"), "utf8"),
  answers: await whileServing(project, answersOf),
});

function probeEval(project) {
  mkdirSync(join(project, "dist"), { recursive: true });
  writeFileSync(join(project, "dist/worker.js"), EVAL_PROBE);
  return whileServing(project, async (origin) => (await fetch(origin)).text());
}

const observed = await inScratchFolder(async (folder) => {
  const { plain, specialized } = await buildWorkers(folder);
  return {
    plain: await observe(plain),
    specialized: await observe(specialized),
    evalOutcome: await probeEval(join(folder, "probe")),
  };
});
console.log(JSON.stringify(observed));
