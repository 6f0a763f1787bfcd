import assert from "node:assert/strict";
import { test } from "node:test";
import { addressOf } from "./visitor.js";

const draftsOf = ({ page }) =>
  page.$$eval("#drafts option", (all) => all.map(({ value }) => value));

export default function keeping(visit) {
  test("the address holds the source and the switches, and its code waits for a click", async (t) => {
    const source = 'console.log("ran: ø 🙂");';
    const author = await visit(t, "#sample=power");
    await author.type(source);
    await author.click("#closures");
    await author.click("#optimize");

    const reader = await visit(t, await author.hash());
    assert.equal(await reader.textOf("Source"), source);
    assert.equal(
      (await reader.texts("#closures:checked, #optimize:checked, #time:disabled")).length,
      3,
    );
    assert.equal(await reader.status(), "Not run yet");
    assert.equal(await reader.click("#eval"), "Not run yet");
    assert.equal(await reader.type(`${source} // edited`), "Not run yet");
    assert.equal(await reader.reload(), "Not run yet");
    assert.equal(await reader.printed(), "");
    assert.equal(await reader.click("#run"), "Done");
    assert.equal(await reader.printed(), "ran: ø 🙂");
    assert.equal(await reader.reload(), "Done");
  });

  test("a new address in an open page waits too, and undoing does not get around that", async (t) => {
    const visitor = await visit(t, "#sample=power");
    await visitor.type("// mine");
    await visitor.page.evaluate(`location.hash = "${addressOf('console.log("ran");')}"`);
    await visitor.sees("#status", "Not run yet");
    await visitor.pick("power");
    await visitor.page.focus('[aria-label="Source"]');
    await visitor.press("z", "Control");
    await visitor.status();
    assert.equal(await visitor.printed(), "128");
  });

  test("an address that is cut short, too long or unknown says so, and stays as it is", async (t) => {
    const cut = addressOf("console.log(1);").slice(0, -6);
    for (const hash of [cut, addressOf(" ".repeat(2e6)), "#source=%%", "#sample=none"]) {
      const visitor = await visit(t, hash);
      assert.ok(await visitor.isVisible("#bad-address"));
      assert.equal(await visitor.hash(), hash);
    }
  });

  test("code can be picked again after Back and a sample, and so can earlier code", async (t) => {
    const visitor = await visit(t, "#sample=power");
    await visitor.type("console.log(1);");
    await visitor.pick("filter");
    await visitor.type("console.log(2);");
    await visitor.go(-1);
    await visitor.pick("power");
    const printed = [];
    for (const draft of await draftsOf(visitor)) {
      await visitor.pick(draft);
      printed.push(await visitor.printed());
    }
    assert.deepEqual(printed, ["2", "1"]);
  });

  test("the last keystroke outlasts a reload, Back and a sample, and the code runs", async (t) => {
    const visitor = await visit(t, "#sample=power");
    await visitor.pick("filter");
    const leavings = [
      () => visitor.reload(),
      async () => (await visitor.go(-1), visitor.go(1)),
      async () => (await visitor.pick("power"), visitor.go(-1)),
    ];
    for (const [index, leaveAndReturn] of leavings.entries()) {
      // With this, the pause after typing never ends.
      await visitor.page.evaluate(`{ const start = setTimeout;
        window.setTimeout = (task, delay) => (delay === 250 ? 0 : start(task, delay)); }`);
      await visitor.paste(`console.log(${index})`);
      await visitor.page.keyboard.type(";");
      await visitor.sees("#source", ";");
      assert.equal(await leaveAndReturn(), "Done");
      assert.equal(await visitor.textOf("Source"), `console.log(${index});`);
      assert.equal(await visitor.printed(), String(index));
    }
  });

  test("two tabs do not write over each other's code", async (t) => {
    const first = await visit(t, "#sample=power");
    await first.type("// both");
    const second = await visit(t, await first.hash(), { beside: first });
    assert.equal(await second.type("// second"), "Done");
    await first.page.bringToFront();
    await first.type("// first");
    const sources = [];
    for (const draft of await draftsOf(first)) {
      await first.pick(draft);
      sources.push(await first.textOf("Source"));
    }
    assert.deepEqual(sources, ["// first", "// second"]);
  });

  test("emptying the editor removes its draft, and a full storage is reported", async (t) => {
    const visitor = await visit(t, "#sample=power");
    await visitor.type("// mine");
    await visitor.type(" ");
    assert.deepEqual(await draftsOf(visitor), []);
    await visitor.page.evaluate(
      'void (Storage.prototype.setItem = () => { throw new Error("full"); })',
    );
    await visitor.type("console.log(3);");
    assert.ok(await visitor.isVisible("#unstored"));
    await visitor.pick("power");
    await visitor.pick((await draftsOf(visitor))[0]);
    assert.equal(await visitor.printed(), "3");
  });
}
