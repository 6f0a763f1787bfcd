// Vue, Svelte and workers under Vite, built and in the dev server, as Chromium shows them.
import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { launchChromium, textsOf } from "../browser/browsers.js";
import { eventually, project, SOURCES, tool } from "./support.js";

let browser;

before(async () => {
  browser = await launchChromium();
});
after(() => browser?.close());

const GENERATOR = 'import { greeter } from "./generate.ts";';

/** `size` is for the generator and the markup alone, and the string would end the script if it were printed plainly. */
const body = (escape, type = "") => `
  const size${type} = 1 + 1;
  const greet = run.atBuild(greeter());
  const built = run.atBuild(lift(size + "<" + "/script>")).length;
  const sum = bracket((x${type}) => { let total = 0; for (const y of [x, 1]) total += y === 1 ? ${escape}(bracket(y)) : y; return total; });
  const later = run(sum)(2) + run(sum, { backend: "closures" })(2);`;

const SHOWN = '[greet({ text: "you" }), size, built, later].join()';

const VUE = {
  config: ['import framework from "@vitejs/plugin-vue";', "framework()"],
  main: `import { createApp, h } from "vue"; import A from "./A.vue"; import B from "./B.vue"; import C from "./C.vue";
    createApp(() => [h(A), h(B), h(C)]).mount("#app");`,
  "src/A.vue": `<template><p>{{ ${SHOWN} }}</p> The greeter is gone.</template>
<script setup>import { $, bracket, lift, run } from "staged-js"; ${GENERATOR}${body("$")}</script>`,
  "src/B.vue": `<script setup lang="ts" generic="T extends Array<number>">${GENERATOR}${body("$", ": number")}</script>
<script lang="ts">import { $, bracket, lift, run } from "staged-js"; export const once = run(bracket(1));</script>
<template><p>{{ ${SHOWN} }}</p></template><style scoped>p { color: red }</style>`,
  "src/C.vue": `<script>import { $, bracket, lift, run } from "staged-js"; ${GENERATOR}
export default { setup() { ${body("$")} return { greet, size, built, later }; } };</script>
<template><p>{{ ${SHOWN} }}</p></template>`,
};

const SVELTE = {
  config: ['import { svelte } from "@sveltejs/vite-plugin-svelte";', "svelte()"],
  main: `import { mount } from "svelte"; import A from "./A.svelte"; import B from "./B.svelte"; import C from "./C.svelte";
    for (const component of [A, B, C]) mount(component, { target: document.querySelector("#app") });`,
  "src/A.svelte": `<script>import { bracket, escape, lift, run } from "staged-js"; ${GENERATOR}${body("escape")}</script>
<p>{${SHOWN}}</p> The greeter is gone.`,
  "src/B.svelte": `<script module lang="ts">import { bracket, escape, lift, run } from "staged-js"; export const once = run(bracket(1));</script>
<script lang="ts">${GENERATOR} let count = $state(0);${body("escape", ": number")}</script>
<p onclick={() => count++} role="none">{${SHOWN}}</p><style>p { color: red }</style>`,
  "src/C.svelte": '<script>import { shown } from "./state.svelte.js";</script><p>{shown.text}</p>',
  "src/state.svelte.js": `import { bracket, escape, lift, run } from "staged-js"; ${GENERATOR}${body("escape")}
    export const shown = $state({ text: ${SHOWN} });`,
};

const WORKERS = {
  config: ["", ""],
  main: `import Imported from "./worker.ts?worker"; import Inline from "./worker.ts?worker&inline";
    for (const worker of [new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }), new Imported(), new Inline()])
      worker.onmessage = ({ data }) => document.body.append(Object.assign(document.createElement("p"), { textContent: data }));`,
  "src/worker.ts": `import { $, bracket, lift, run } from "staged-js"; ${GENERATOR}${body("$", ": number")} postMessage(${SHOWN});`,
};

function application({ config: [imports, plugin], main, ...files }) {
  return project({
    ...SOURCES,
    ...files,
    "src/main.ts": main,
    "index.html": '<div id="app"></div><script type="module" src="/src/main.ts"></script>',
    "vite.config.js": `import staged from "staged-js/vite"; ${imports}
        // Rolldown would warn of any build that a busy machine makes slow.
        const rolldownOptions = { checks: { bundlerTimings: false } };
        export default { plugins: [staged(), ${plugin}], cacheDir: "cache",
          build: { rolldownOptions }, worker: { rolldownOptions } };`,
  });
}

/** Starts one of Vite's servers, and gives `use` a page on it and the server's log. */
function withPage({ whileRunning }, command, use) {
  const args = [tool("vite"), command, "--host", "127.0.0.1", "--port", "0"];
  return whileRunning(process.execPath, args, async (serverLog) => {
    const page = await browser.newPage();
    let errors = "";
    page.on("pageerror", (error) => (errors += error));
    const log = () => serverLog() + errors;
    const shows = (greeting) =>
      eventually(
        async () => `${(await textsOf(page, "p")).join(" ")}\n${log()}`,
        Array(3).fill(`${greeting} you,2,10,6`).join(" "),
      );
    try {
      await eventually(log, "http://127.0.0.1:");
      await page.goto(/http:\S+/.exec(log())[0]);
      await use(shows, log);
    } finally {
      await page.close();
    }
  });
}

for (const [name, files] of Object.entries({ Vue: VUE, Svelte: SVELTE, workers: WORKERS })) {
  describe(name, () => {
    test("built", async () => {
      const app = application(files);
      for (const greeting of ["hello", "ahoy"]) {
        app.write("src/greeting.txt", greeting);
        const { status, stderr } = app.attempt(tool("vite"), ["build", "--sourcemap"]);
        assert.deepEqual([status, stderr], [0, ""]);
        await withPage(app, "preview", (shows) => shows(greeting));
      }
    });

    test("in the dev server, which finds every package at once", async () => {
      const app = application(files);
      await withPage(app, "dev", async (shows, log) => {
        await shows("hello");
        assert.doesNotMatch(log(), /reloading|staged-js\/|Error/);
        app.write("src/greeting.txt", "ahoy");
        await shows("ahoy");
        app.write("src/read.mjs", 'export const read = () => "edited";');
        await shows("edited");
      });
    });
  });
}

test("what a parent or the markup can set is no constant of the build", () => {
  for (const [script, markup] of [
    ["export let n = 1; const f = () => 0, m = run.atBuild(lift(n));", "{m}"],
    [
      "let n = 1; const f = () => run.atBuild(lift(n));",
      "<button onclick={() => n++}>{f()}</button>",
    ],
  ]) {
    const source = `<script>import { lift, run } from "staged-js"; ${script}</script>${markup}`;
    const app = application({ ...SVELTE, "src/A.svelte": source });
    assert.match(app.attempt(tool("vite"), ["build"]).stderr, /run-time-dependency/);
  }
});

test("a macro in the markup draws a warning", () => {
  const source =
    '<script setup>import { bracket, run } from "staged-js";</script><template>{{ run(bracket(1)) }}</template>';
  const app = application({ ...VUE, "src/A.vue": source });
  assert.match(app.attempt(tool("vite"), ["build"]).stderr, /uncompiled-macro\] The markup/);
});
