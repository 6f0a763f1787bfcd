// Serves the playground as `npm run playground` does, and works it as a visitor would.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

export async function servePlayground() {
  const command = ["playground/build.js", "--serve"];
  const server = spawn(process.execPath, command, { stdio: ["ignore", "pipe", "inherit"] });
  const failure = once(server, "exit").then(() => ["The playground was not built"]);
  const [line] = await Promise.race([once(createInterface(server.stdout), "line"), failure]);
  const [url] = /http:\S+/.exec(line) ?? assert.fail(line);
  return { url, close: () => server.kill() };
}

export class Visitor {
  /** What the page's own scripts have thrown. */
  errors = [];

  constructor(page) {
    this.page = page;
    this.editor = page.getByRole("textbox", { name: "Source" });
    page.on("pageerror", (error) => this.errors.push(error));
  }

  /** Waits until nothing is under way, and gives the status. */
  status() {
    return this.page.getByRole("status").filter({ hasNotText: "…" }).textContent();
  }

  async type(source) {
    await this.editor.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(source);
    return this.status();
  }

  async click(role, name) {
    await this.page.getByRole(role, { name, exact: true }).click();
    return this.status();
  }

  async pick(sample) {
    await this.page.getByLabel("Sample").selectOption(sample);
    return this.status();
  }

  texts(selector) {
    return this.page.locator(selector).allTextContents();
  }

  printed() {
    return this.page.locator("#printed").textContent();
  }

  /** An editor draws only the lines that are in sight, so this copies them all. */
  async textOf(name) {
    await this.page.getByRole("textbox", { name }).press("ControlOrMeta+a");
    await this.page.keyboard.press("ControlOrMeta+c");
    return this.page.evaluate("navigator.clipboard.readText()");
  }

  /** The source's lines that have marks, with `‹early›`, `«late»` and `{both}`. */
  stages() {
    return this.editor.locator(".cm-line:has(.early, .late, .both)").evaluateAll((lines) => {
      const signs = { early: "‹›", late: "«»", both: "{}" };
      const spell = ({ className, textContent }) =>
        className in signs ? [...signs[className]].join(textContent) : textContent;
      return lines.map((line) => Array.from(line.childNodes, spell).join("").trim());
    });
  }
}
