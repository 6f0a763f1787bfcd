import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { transformFileSync } from "@babel/core";
import { buildSync } from "esbuild";
import staged from "staged-js/babel";

const FOLDER = import.meta.dirname;

function bundle(backend) {
  const { code } = transformFileSync(join(FOLDER, "page.js"), {
    configFile: false,
    plugins: [[staged, { backend }]],
  });
  const { outputFiles } = buildSync({
    stdin: { contents: code, resolveDir: FOLDER },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    // The project's tsconfig would map the package to its sources.
    tsconfigRaw: {},
  });
  return outputFiles[0].text;
}

/** Serves the page at /POLICY/BACKEND/ on a free port. The policy "strict" forbids eval. */
export async function servePage() {
  const scripts = { auto: bundle("auto"), eval: bundle("eval"), closures: bundle("closures") };
  const server = createServer(({ url }, response) => {
    const [, policy, backend, script] =
      /^\/(strict|none)\/(auto|eval|closures)\/(page\.js)?$/.exec(url) ?? [];
    if (!policy) return void response.writeHead(404).end();
    if (policy === "strict") response.setHeader("Content-Security-Policy", "script-src 'self'");
    response.setHeader("Content-Type", `text/${script ? "javascript" : "html"}; charset=utf-8`);
    response.end(script ? scripts[backend] : readFileSync(join(FOLDER, "index.html")));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}
