// npm run test:browser: the playground, in Chromium. SCREENSHOTS=FOLDER also saves pictures of it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { after, before, describe, test } from "node:test";
import { deflateSync } from "node:zlib";
import { transformSync } from "@babel/core";
import axe from "axe-core";
import staged from "staged-js/babel";
import { launchChromium } from "./chromium.js";
import { servePlayground, Visitor } from "./playground-page.js";

const SAMPLES = readdirSync("playground/samples")
  .filter((file) => file.endsWith(".ts"))
  .map((file) => parse(file).name);
const IMPORTS = `import { $, bracket, run } from "staged-js";
import { specialize } from "staged-js/specialize";
`;
const DESKTOP = { width: 1280, height: 720 };
const PHONE = { width: 320, height: 640 };

let server;
let browser;

before(async () => {
  server = await servePlayground();
  browser = await launchChromium();
});

after(async () => {
  server?.close();
  await browser?.close();
});

async function visit(t, hash = "", options = {}) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const page = await browser.newPage({ viewport: DESKTOP, permissions, ...options });
  const visitor = new Visitor(page);
  t.after(async () => {
    await page.close();
    assert.deepEqual(visitor.errors, []);
  });
  await page.goto(server.url + hash);
  await visitor.status();
  return visitor;
}

const addressOf = (source) => `#source=${deflateSync(source).toString("base64url")}`;

describe("the samples", () => {
  for (const name of SAMPLES)
    test(`${name} gives what it does in Node, with every switch`, async (t) => {
      const path = `playground/samples/${name}.ts`;
      const command = ["--import", "staged-js/register", path];
      const inNode = execFileSync(process.execPath, command, { encoding: "utf8" }).trimEnd();
      const visitor = await visit(t);
      assert.equal(await visitor.pick(name), "Done");
      assert.equal(await visitor.printed(), inNode);

      const { code } = transformSync(readFileSync(path, "utf8"), {
        filename: "main.ts",
        configFile: false,
        plugins: [[staged, { backend: "eval" }], "@babel/plugin-transform-typescript"],
      });
      assert.equal(await visitor.textOf("The plugin's output"), code);

      for (const control of [
        ["checkbox", "optimize"],
        ["radio", "closures"],
        ["checkbox", "optimize"],
      ]) {
        assert.equal(await visitor.click(...control), "Done");
        assert.equal(await visitor.printed(), inNode);
      }
      assert.equal(await visitor.click("button", "Time it"), "Done");
      assert.match(
        (await visitor.texts("#chart"))[0],
        /^plain[\d.]+ .?sstaged[\d.]+ .?s.*× ±\d+%$/,
      );
    });
});

describe("as you type", () => {
  test("the residual code and the result follow the source", async (t) => {
    const visitor = await visit(t, "#sample=power");
    await visitor.type((await visitor.textOf("Source")).replace("exponent = 7", "exponent = 2"));
    assert.equal(await visitor.textOf("Residual code"), "x => x * (x * 1)");
    assert.equal(await visitor.printed(), "4");
  });

  test("the switches reach `run`", async (t) => {
    const visitor = await visit(t);
    await visitor.type(`${IMPORTS}run(bracket(2 * 3), { onBackend: console.log });`);
    const state = async () => [await visitor.textOf("Residual code"), await visitor.printed()];
    assert.deepEqual(await state(), ["2 * 3", "eval"]);
    await visitor.click("checkbox", "optimize");
    assert.deepEqual(await state(), ["6", "eval"]);
    await visitor.click("radio", "closures");
    assert.equal(await visitor.printed(), "closures");
    assert.ok(await visitor.page.getByText("Only eval and the build gain").isVisible());
  });

  const MISTAKES = [
    ["bracket((count) => $(count));", "Not built", "count", /variable-before-stage/],
    ["const a = 1 +* 2;", "Not built", "*", /^Unexpected token$/],
    ["let twice; let twice;", "Not built", "twice", /already been declared/],
    ["export = 1;", "Not built", "export = 1;", /only supported when compiling modules to/],
    ["const f = run.atBuild(bracket(1));", "Not built", "run.atBuild(bracket(1))", /needs a build/],
    ["const n: number = 1;\nif (n) missing();", "Failed", "missing", /ReferenceError: missing/],
    ["const n = 1;\nbracket($(n));", "Failed", "bracket", /StagingError not-code/],
    ['import "node:fs";', "Failed", "import", /is not here. You can import staged-js/],
    ["bracket(() => { const c = 1; c = 2; });", "Done", "c", /constant-assigned/],
  ];
  test("a mistake is marked at its place, until it is mended", async (t) => {
    const visitor = await visit(t);
    for (const [source, status, marked, message] of MISTAKES) {
      assert.equal(await visitor.type(IMPORTS + source), status, source);
      assert.match((await visitor.texts("#problems"))[0], message);
      assert.equal((await visitor.texts(".cm-lintRange")).join(""), marked, source);
    }
    assert.equal(await visitor.type("console.log(await Promise.resolve(1));"), "Done");
    assert.deepEqual(await visitor.texts(".cm-lintRange, #problems p"), []);
  });

  test("what a timer prints or throws is shown", async (t) => {
    const visitor = await visit(t);
    await visitor.type('setTimeout(() => { console.log("later"); Promise.reject(7); }, 50);');
    await visitor.page.locator("#problems", { hasText: "Uncaught 7" }).waitFor();
    assert.equal(await visitor.printed(), "later");
  });
});

describe("early and late", () => {
  async function stagesOf(t, source) {
    const visitor = await visit(t);
    assert.equal(await visitor.type(IMPORTS + source), "Done");
    return visitor.stages();
  }

  test("a marked function and the brackets show them, but a branch that is not taken has neither", async (t) => {
    const stages = await stagesOf(
      t,
      `function scale(by: number, x: number) {
        "use specialize";
        return by > 0 ? x * by : -x;
      }
      const twice = (x) => bracket(scale(2, $(x)));
      specialize(bracket((y) => $(twice(bracket(y))) + scale(3, 4)));`,
    );
    assert.deepEqual(stages, [
      "return ‹by > 0›{ ? x * }‹by›{ : }-x;",
      "const twice = (x) => bracket(‹scale›«(»‹2›«, »$(x)«)»);",
      "specialize(bracket((y) => $(twice(bracket(«y»)))« + »‹scale(3, 4)›));",
    ]);
  });

  test("a pass that is undone leaves no trace, and a residual function does", async (t) => {
    const stages = await stagesOf(
      t,
      `function count(n, step) {
        "use specialize";
        for (let i = 0; i < n; i++) console.log(i);
        return n > 0 ? count(n - step, step) : 0;
      }
      specialize(bracket((n) => count(n, 1)));`,
    );
    assert.deepEqual(stages.slice(0, 2), [
      "for (let i = ‹0›; «i < n»; «i++») «console.log(i)»;",
      "return «n > »‹0›« ? »‹count›«(n - »‹step›«, »‹step›«) : »‹0›;",
    ]);
  });

  test("an object is late only if it is allocated", async (t) => {
    const stages = await stagesOf(
      t,
      `specialize(bracket((x) => {
        const gone = [x];
        const kept = [gone[0]];
        return kept;
      }));`,
    );
    assert.deepEqual(stages, [
      "const gone = ‹[›«x»‹]›;",
      "const kept = «[»‹gone›«[»‹0›«]]»;",
      "return «kept»;",
    ]);
  });

  test("a guard does not make a read late", async (t) => {
    const visitor = await visit(t);
    await visitor.type(`${IMPORTS}const rates = { tax: 2 };
      run(specialize(bracket((x) => x * rates.tax)));`);
    assert.match(await visitor.textOf("Residual code"), /exits\$\d/);
    assert.deepEqual(await visitor.stages(), [
      "run(specialize(bracket((x) => «x * »‹rates.tax›)));",
    ]);
  });

  test("with closures there are none, and the page says why", async (t) => {
    const visitor = await visit(t, "#sample=interpreter");
    assert.equal(await visitor.click("radio", "closures"), "Done");
    assert.match(
      await visitor.textOf("Residual code"),
      /^row => evaluate\$\d\(formula\$\d, row\)$/,
    );
    assert.deepEqual(await visitor.texts("#source .early, #source .late"), []);
    assert.ok(await visitor.page.locator("#legend").isHidden());
    assert.ok(await visitor.page.getByText("does no work").isVisible());
  });

  test("hovering gives the stage and the reasons of `explain`", async (t) => {
    const { page } = await visit(t, "#sample=interpreter");
    await page.locator("#source .late", { hasText: "i < items.length" }).hover();
    const tip = await page.locator(".cm-tooltip-hover").textContent();
    assert.match(tip, /Late: /);
    assert.match(tip, /loop `for`: its test is late/);
  });
});

describe("timing", () => {
  test("the slower side has the longer bar", async (t) => {
    const visitor = await visit(t);
    await visitor.type(`export const inputs = [1], plain = (x) => x;
      export function staged(x) { const end = Date.now() + 2; while (Date.now() < end); return x; }`);
    await visitor.click("button", "Time it");
    const bar = visitor.page.locator(".bar.staged");
    assert.equal(await bar.getAttribute("style"), "width: 100%;");
  });

  test("it refuses sides that disagree, or are missing", async (t) => {
    const visitor = await visit(t);
    for (const [source, message] of [
      ["export const inputs = [0, 2], plain = (x) => [x], staged = (x) => [x * x];", /inputs\[1\]/],
      ["export const plain = () => 1;", /exports two functions/],
    ]) {
      await visitor.type(source);
      assert.equal(await visitor.click("button", "Time it"), "Failed");
      assert.match((await visitor.texts("#problems"))[0], message);
      assert.deepEqual(await visitor.texts("#chart"), [""]);
    }
  });
});

describe("the address", () => {
  test("it holds the source and the switches, and its code waits for a click", async (t) => {
    const source = 'console.log("ran: ø 🙂");';
    const author = await visit(t);
    await author.type(source);
    await author.click("radio", "closures");
    await author.click("checkbox", "optimize");

    const reader = await visit(t, new URL(author.page.url()).hash);
    assert.equal(await reader.textOf("Source"), source);
    assert.equal(await reader.page.locator("#closures:checked, #optimize:checked").count(), 2);
    assert.equal(await reader.status(), "Not run yet");
    assert.ok(await reader.page.getByRole("button", { name: "Time it" }).isDisabled());
    assert.equal(await reader.click("radio", "eval"), "Not run yet");
    assert.equal(await reader.type(`${source} // edited`), "Not run yet");
    assert.equal(await reader.printed(), "");
    assert.equal(await reader.click("button", "Run it"), "Done");
    assert.equal(await reader.printed(), "ran: ø 🙂");
  });

  test("a new address in an open page waits too, and undoing does not get around that", async (t) => {
    const visitor = await visit(t);
    await visitor.page.goto(server.url + addressOf('console.log("ran");'));
    await visitor.page.getByRole("status").filter({ hasText: "Not run yet" }).waitFor();
    await visitor.pick("power");
    await visitor.editor.press("ControlOrMeta+z");
    await visitor.status();
    assert.equal(await visitor.printed(), "128");
  });

  test("going back from a sample brings back even the last keystroke", async (t) => {
    const visitor = await visit(t);
    await visitor.editor.press("ControlOrMeta+a");
    await visitor.page.keyboard.insertText("// mine");
    await visitor.pick("power");
    await visitor.page.goBack();
    await visitor.editor.filter({ hasText: "// mine" }).waitFor();
    assert.equal(await visitor.textOf("Source"), "// mine");
  });

  test("one that is cut short, too long or unknown says so, and stays as it is", async (t) => {
    const cut = addressOf("console.log(1);").slice(0, -6);
    for (const hash of [cut, addressOf(" ".repeat(2e6)), "#source=%%", "#sample=none"]) {
      const { page } = await visit(t, hash);
      assert.match(await page.getByRole("alert").textContent(), /could not be read/);
      assert.equal(page.url(), server.url + hash);
    }
  });
});

describe("the worker", () => {
  test("an endless program is stopped, and the next one runs", async (t) => {
    const visitor = await visit(t);
    assert.equal(await visitor.type("for (let n = 0; ; n++) console.log(n);"), "Failed");
    assert.deepEqual(await visitor.texts("#problems"), [
      "The program was stopped after 5 seconds.",
    ]);
    assert.match(await visitor.printed(), /^0\n1\n[^]*\n499\n… \(the rest is left out\)$/);
    assert.equal(await visitor.type("Array.prototype.map = null; globalThis.left = 1;"), "Done");
    await visitor.type("console.log([typeof left].map(String));");
    assert.equal(await visitor.printed(), "[ 'undefined' ]");
  });

  test("whatever it prints stays text", async (t) => {
    const visitor = await visit(t);
    const html = "<b id=made>bold</b>";
    await visitor.type(`${IMPORTS}const html = "${html}";
      console.log(html); run(bracket(html)); throw new Error(html);`);
    assert.equal(await visitor.printed(), html);
    assert.deepEqual(await visitor.texts("#problems"), [`Error: ${html}`]);
    await visitor.page.locator(".cm-lintRange").hover();
    await visitor.page.locator(".cm-tooltip", { hasText: html }).waitFor();
    assert.equal(await visitor.page.locator("#made").count(), 0);
  });

  test("it cannot fetch, even from the page's own server", async (t) => {
    const visitor = await visit(t);
    await visitor.type(`console.log((await fetch("${server.url}")).status);`);
    assert.deepEqual(await visitor.texts("#problems"), ["TypeError: Failed to fetch"]);
  });
});

describe("for every visitor", () => {
  test("the keyboard reaches each control and pane, and works them", async (t) => {
    const visitor = await visit(t, "#sample=power");
    const { page } = visitor;
    const reached = [];
    for (const key of ["ArrowDown", "ArrowRight", "Space", "Enter", "", "", "", ""]) {
      await page.keyboard.press("Tab");
      reached.push(await page.locator(":focus").evaluate((at) => at.id || at.ariaLabel));
      if (key) await page.keyboard.press(key);
      await visitor.status();
    }
    assert.deepEqual(reached, [
      ...["sample", "eval", "optimize", "time"],
      ...["Source", "Residual code", "result", "The plugin's output"],
    ]);
    assert.equal(new URL(page.url()).hash, "#backend=closures&optimize=on&sample=validator");
    assert.equal(await page.locator(".bar").count(), 2);
  });

  for (const [device, viewport] of Object.entries({ desktop: DESKTOP, phone: PHONE }))
    for (const colorScheme of ["light", "dark"])
      test(`it fits a ${device} in ${colorScheme}, and passes axe's checks`, async (t) => {
        const visitor = await visit(t, "", { viewport, colorScheme });
        const { page } = visitor;
        await visitor.click("button", "Time it");
        assert.equal(await page.evaluate("document.documentElement.scrollWidth"), viewport.width);
        const paper = await page.evaluate("getComputedStyle(document.body).backgroundColor");
        assert.equal(paper === "rgb(255, 255, 255)", colorScheme === "light");
        const { violations } = await page.evaluate(`${axe.source}; axe.run()`);
        assert.deepEqual(
          violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
          [],
        );
        const folder = process.env.SCREENSHOTS;
        if (folder)
          await page.screenshot({
            path: join(folder, `${device}-${colorScheme}.png`),
            fullPage: true,
          });
      });
});
