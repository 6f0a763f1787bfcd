import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { IMPORTS } from "./visitor.js";

export default function stages(visit) {
  async function typed(t, source) {
    const visitor = await visit(t, "#sample=power");
    assert.equal(await visitor.type(IMPORTS + source), "Done");
    return visitor;
  }
  const stagesOf = async (t, source) => (await typed(t, source)).stages();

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
      "return «n > »‹0›« ? count(n - »‹step›«, »‹step›«) : »‹0›;",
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

  test("a guard does not make a read late, and is folded away at first", async (t) => {
    const visitor = await typed(
      t,
      `const rates = { tax: 2 };
      run(specialize(bracket((x) => (x > 0 ? x * rates.tax : 0)), { examples: [[1]] }));`,
    );
    assert.match((await visitor.stages())[0], /x \* »‹rates\.tax›/);
    assert.equal(
      await visitor.textOf("Residual code"),
      "x => {\n  if (x > 0) return x * 2;\n  return exit();\n}",
    );
    assert.equal(await visitor.text("#omitted"), "With its 1 guard and 3 exits");
    assert.equal(await visitor.isVisible("#guarded"), false);
    await visitor.click("#omitted");
    assert.ok(await visitor.isVisible("#guarded"));
    assert.match(await visitor.textOf("With guards and exits"), /\.tax\) !== 2\) return exits\$\d/);

    await visitor.pick("power");
    assert.equal(await visitor.isVisible("#guards"), false);
  });

  test("with closures there are none, and the page says why", async (t) => {
    const visitor = await visit(t, "#backend=closures&sample=interpreter");
    assert.match(
      await visitor.textOf("Residual code"),
      /^row => evaluate\$\d\(formula\$\d, row\)$/,
    );
    assert.deepEqual(await visitor.texts("#source .early, #source .late"), []);
    assert.equal(await visitor.isVisible("#legend"), false);
    assert.ok(await visitor.isVisible("#runs-original"));
  });

  test("hovering gives the stage and the reasons of `explain`", async (t) => {
    const visitor = await visit(t, "#sample=interpreter");
    const tip = await visitor.hover("#source .late", "i < items.length");
    assert.match(tip, /Late: /);
    assert.match(tip, /loop `for`: its test is late/);
  });

  test("a call of an unmarked function is late, and hovering says why", async (t) => {
    const visitor = await typed(
      t,
      "const half = (n) => n / 2;\nspecialize(bracket(() => half(4)));",
    );
    assert.deepEqual(await visitor.stages(), ["specialize(bracket(() => «half(»‹4›«)»));"]);
    const tip = await visitor.hover("#source .late", "half");
    assert.match(tip, /Late: /);
    assert.match(tip, /call `half`: .*not marked/);
  });

  test("F8 reaches the reasons, and their tooltip stays", async (t) => {
    const visitor = await visit(t, "#sample=interpreter");
    await visitor.page.focus('[aria-label="Source"]');
    const reasons = (await visitor.texts("#reasons li")).map((line) => line.replace(/^\S+ /, ""));
    assert.ok(reasons.length > 1);
    await visitor.press("F8");
    // Longer than the page waits before it draws a slow program again.
    await sleep(600);
    assert.deepEqual((await visitor.texts(".cm-diagnosticText")).sort(), reasons.sort());
  });
}
