// Works the playground as a visitor would.
/* global document */
import { deflateSync } from "node:zlib";
import { textsOf } from "../browsers.js";

export const IMPORTS = `import { $, bracket, run } from "staged-js";
import { early, specialize } from "staged-js/specialize";
`;

export const addressOf = (source) => `#source=${deflateSync(source).toString("base64url")}`;

/** Runs in the page. The editors take and give whole texts through the clipboard's events. */
function useClipboard(editor, type, text) {
  const clipboardData = {
    getData: () => text,
    setData: (_, data) => (text = data),
    clearData() {},
  };
  editor.dispatchEvent(Object.assign(new Event(type, { bubbles: true }), { clipboardData }));
  return text;
}

export class Visitor {
  constructor(page) {
    this.page = page;
  }

  /** Waits until the element has that text in it. */
  async sees(selector, text) {
    const has = (selector, text) => document.querySelector(selector)?.textContent.includes(text);
    await this.page.waitForFunction(has, { polling: 20 }, selector, text);
  }

  /** Waits until nothing is under way, and gives the status. */
  async status() {
    const isStill = () => /[^…]$/.test(document.querySelector("#status")?.textContent ?? "");
    await this.page.waitForFunction(isStill, { polling: 20 });
    return this.text("#status");
  }

  async press(key, modifier) {
    if (modifier) await this.page.keyboard.down(modifier);
    await this.page.keyboard.press(key);
    if (modifier) await this.page.keyboard.up(modifier);
  }

  async #selectAll(label) {
    const editor = await this.page.$(`[aria-label="${label}"]`);
    await editor.focus();
    await this.press("a", process.platform === "darwin" ? "Meta" : "Control");
    return editor;
  }

  /** Replaces the source, and does not wait for what follows. */
  async paste(source) {
    await (await this.#selectAll("Source")).evaluate(useClipboard, "paste", source);
  }

  async type(source) {
    await this.paste(source);
    return this.status();
  }

  async click(selector) {
    await this.page.click(selector);
    return this.status();
  }

  async pick(choice) {
    await this.page.select("#sample", choice);
    return this.status();
  }

  /** Goes through the browser's history, within the page. */
  async go(steps) {
    await this.page.evaluate(
      `new Promise((done) => { addEventListener("popstate", () => done()); history.go(${steps}); })`,
    );
    return this.status();
  }

  async reload() {
    await this.page.reload();
    return this.status();
  }

  texts(selector) {
    return textsOf(this.page, selector);
  }

  async text(selector) {
    return (await this.texts(selector)).join("");
  }

  printed() {
    return this.text("#printed");
  }

  hash() {
    return this.page.evaluate("location.hash");
  }

  isVisible(selector) {
    return this.page.$eval(selector, (element) => element.checkVisibility());
  }

  /** An editor draws only the lines that are in sight, so this copies them all. */
  async textOf(label) {
    return (await this.#selectAll(label)).evaluate(useClipboard, "copy", "");
  }

  /** The tooltip over the first element that has that text. */
  async hover(selector, text) {
    const index = (await this.texts(selector)).findIndex((each) => each.includes(text));
    await (await this.page.$$(selector))[index].hover();
    await this.page.waitForSelector(".cm-tooltip");
    return this.text(".cm-tooltip");
  }

  /** The source's lines that have marks, with `‹early›`, `«late»` and `{both}`. */
  stages() {
    return this.page.$$eval("#source .cm-line:has(.early, .late, .both)", (lines) => {
      const signs = { early: "‹›", late: "«»", both: "{}" };
      const spell = ({ className, textContent }) =>
        className in signs ? [...signs[className]].join(textContent) : textContent;
      return lines.map((line) => Array.from(line.childNodes, spell).join("").trim());
    });
  }

  /** Those that have an error or a warning, with it in `«»`. */
  mistakes() {
    const marked = ":is(.cm-lintRange-error, .cm-lintRange-warning)";
    const spell = (lines, marked) =>
      lines.map((line) => {
        const copy = line.cloneNode(true);
        for (const mark of copy.querySelectorAll(marked))
          mark.textContent = `«${mark.textContent}»`;
        return copy.textContent.replaceAll("»«", "").trim();
      });
    return this.page.$$eval(`#source .cm-line:has(${marked})`, spell, marked);
  }
}
