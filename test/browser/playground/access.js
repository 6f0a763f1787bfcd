import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import axe from "axe-core";

const DEVICES = { desktop: { width: 1280, height: 720 }, phone: { width: 320, height: 640 } };

export default function access(visit, browser) {
  test("the keyboard reaches each control and pane, and works them", async (t) => {
    const visitor = await visit(t, "#sample=power");
    const reached = [];
    for (const key of ["ArrowDown", "ArrowRight", " ", "Enter", "", "", "", ""]) {
      await visitor.press("Tab");
      reached.push(
        await visitor.page.evaluate(
          "document.activeElement.id || document.activeElement.ariaLabel",
        ),
      );
      if (key) await visitor.press(key);
      await visitor.status();
    }
    assert.deepEqual(reached, [
      ...["sample", "eval", "optimize", "time"],
      ...["Source", "Residual code", "result", "The plugin's output"],
    ]);
    assert.equal(await visitor.hash(), "#backend=closures&optimize=on&sample=validator");
    assert.equal((await visitor.texts(".bar")).length, 2);
  });

  // Firefox cannot be told to prefer a scheme while it runs.
  for (const scheme of browser === "Chromium" ? ["light", "dark"] : ["light"])
    for (const [device, viewport] of Object.entries(DEVICES))
      test(`it fits a ${device} in ${scheme}, and passes axe's checks`, async (t) => {
        const visitor = await visit(t, "#sample=zod", { viewport });
        const { page } = visitor;
        if (browser === "Chromium")
          await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: scheme }]);
        await visitor.click("#time");
        const folder = process.env.SCREENSHOTS;
        if (folder)
          await page.screenshot({
            path: join(folder, `${browser}-${device}-${scheme}.png`),
            fullPage: true,
          });

        await visitor.click("#omitted");
        assert.ok((await page.evaluate("document.documentElement.scrollWidth")) <= viewport.width);
        const paper = await page.evaluate("getComputedStyle(document.body).backgroundColor");
        assert.equal(paper === "rgb(255, 255, 255)", scheme === "light");
        const { violations } = JSON.parse(
          await page.evaluate(`${axe.source}; axe.run().then(JSON.stringify)`),
        );
        assert.deepEqual(
          violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
          [],
        );
      });
}
