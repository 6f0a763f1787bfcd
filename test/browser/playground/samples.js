import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { parse } from "node:path";
import { test } from "node:test";
import { transformSync } from "@babel/core";
import staged from "staged-js/babel";
import { IMPORTS } from "./visitor.js";

const SAMPLES = readdirSync("playground/samples").filter((file) => file.endsWith(".ts"));

export default function samples(visit) {
  for (const { name, base } of SAMPLES.map(parse))
    test(`${name} gives what it does in Node, with every switch`, async (t) => {
      const path = `playground/samples/${base}`;
      const command = ["--import", "staged-js/register", path];
      const options = { encoding: "utf8", stdio: "pipe" };
      const inNode = execFileSync(process.execPath, command, options).trimEnd();
      const visitor = await visit(t);
      assert.equal(await visitor.pick(name), "Done");
      assert.equal(await visitor.printed(), inNode);

      const { code } = transformSync(readFileSync(path, "utf8"), {
        filename: "main.ts",
        configFile: false,
        plugins: [[staged, { backend: "eval" }], "@babel/plugin-transform-typescript"],
      });
      assert.equal(await visitor.textOf("The plugin's output"), code);

      assert.equal(await visitor.click("#time"), "Done");
      assert.match(await visitor.text("#chart"), /^plain[\d.]+ .?sstaged[\d.]+ .?s.*× ±\d+%/);
      for (const control of ["#optimize", "#closures", "#optimize"]) {
        assert.equal(await visitor.click(control), "Done");
        assert.equal(await visitor.printed(), inNode);
      }
    });

  test("the residual code and the result follow the source", async (t) => {
    const visitor = await visit(t, "#sample=power");
    await visitor.type((await visitor.textOf("Source")).replace("exponent = 7", "exponent = 2"));
    assert.equal(await visitor.textOf("Residual code"), "x => x * (x * 1)");
    assert.equal(await visitor.printed(), "4");
  });

  test("they follow an edit to zod's schema", async (t) => {
    const visitor = await visit(t, "#sample=zod");
    assert.match(await visitor.textOf("Residual code"), />= 18\b/);
    assert.match(await visitor.printed(), /Too small.*>=18$/);
    await visitor.type((await visitor.textOf("Source")).replace("min(18)", "min(12)"));
    const work = await visitor.textOf("Residual code");
    assert.match(work, />= 12\b/);
    assert.doesNotMatch(work, /_zod|exits\$/);
    assert.match(await visitor.printed(), /Too small.*>=12$/);
  });

  test("the switches reach `run`", async (t) => {
    const visitor = await visit(t);
    await visitor.type(`${IMPORTS}run(bracket(2 * 3), { onBackend: console.log });`);
    const state = async () => [await visitor.textOf("Residual code"), await visitor.printed()];
    assert.deepEqual(await state(), ["2 * 3", "eval"]);
    await visitor.click("#optimize");
    assert.deepEqual(await state(), ["6", "eval"]);
    await visitor.click("#closures");
    assert.equal(await visitor.printed(), "closures");
    assert.ok(await visitor.isVisible("#runs-original"));
  });
}
