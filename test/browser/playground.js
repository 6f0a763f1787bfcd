// npm run test:browser: the playground, in each browser. SCREENSHOTS=FOLDER also saves pictures of it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { after, before, describe } from "node:test";
import { BROWSERS } from "./browsers.js";
import access from "./playground/access.js";
import keeping from "./playground/keeping.js";
import mistakes from "./playground/mistakes.js";
import running from "./playground/running.js";
import samples from "./playground/samples.js";
import stages from "./playground/stages.js";
import timing from "./playground/timing.js";
import { Visitor } from "./playground/visitor.js";

const TOPICS = { samples, mistakes, stages, timing, keeping, running, access };

let server;
let url;

// As `npm run playground` does.
before(async () => {
  const command = ["playground/build.js", "--serve"];
  server = spawn(process.execPath, command, { stdio: ["ignore", "pipe", "inherit"] });
  const failure = once(server, "exit").then(() => ["The playground was not built"]);
  const [line] = await Promise.race([once(createInterface(server.stdout), "line"), failure]);
  [url] = /http:\S+/.exec(line) ?? assert.fail(line);
});

after(() => server?.kill());

for (const [name, launch] of Object.entries(BROWSERS))
  describe(name, () => {
    let browser;
    before(async () => void (browser = await launch()));
    after(() => browser?.close());

    /** Each visitor has a storage of their own, unless the page is opened `beside` another's. */
    async function visit(t, hash = "", { viewport = { width: 1280, height: 720 }, beside } = {}) {
      const context = beside?.page.browserContext() ?? (await browser.createBrowserContext());
      const page = await context.newPage();
      // Firefox would also report what a worker throws, and its own warnings, as errors of the page.
      await page.evaluateOnNewDocument(`{
        const note = (event) => (sessionStorage.error = event.error ?? event.reason);
        for (const type of ["error", "unhandledrejection"]) addEventListener(type, note);
      }`);
      if (!beside)
        t.after(async () => {
          const pages = await context.pages();
          const errors = await Promise.all(
            pages.map((each) => each.evaluate("sessionStorage.error")),
          );
          await context.close();
          assert.deepEqual(errors.filter(Boolean), []);
        });
      await page.setViewport(viewport);
      await page.goto(url + hash);
      const visitor = new Visitor(page);
      await visitor.status();
      return visitor;
    }

    for (const [topic, addTests] of Object.entries(TOPICS))
      describe(topic, () => addTests(visit, name));
  });
