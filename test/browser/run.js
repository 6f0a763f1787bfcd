// npm run test:browser: one generator, in Chromium, with and without `script-src 'self'`.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { launchChromium } from "./browsers.js";
import { servePage } from "./server.js";

const SCHEMA = { id: { type: "number" }, "post-code": { type: "string", pattern: "^\\d{4}$" } };
const RECORDS = [
  { id: 1, "post-code": "1234" },
  { id: "2", "post-code": "1234" },
  { id: 3, "post-code": "12" },
  {},
];
const PROBLEMS = [[], ["id"], ["post-code"], ["id", "post-code"]];
const VALIDATED = { run: PROBLEMS, jit: PROBLEMS };

let server;
let browser;

before(async () => {
  server = await servePage();
  browser = await launchChromium();
});

after(async () => {
  server?.close();
  await browser?.close();
});

async function visit(policy, backend) {
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/${policy}/${backend}/`);
  await page.locator("::-p-aria(Schema[role='textbox'])").fill(JSON.stringify(SCHEMA));
  await page.locator("::-p-aria(Records[role='textbox'])").fill(JSON.stringify(RECORDS));
  await page.click("button");
  const output = await page.waitForSelector("output:not(:empty)");
  return JSON.parse(await output.evaluate(({ textContent }) => textContent));
}

test('under the policy, "closures" works and causes no violation', async () => {
  assert.deepEqual(await visit("strict", "closures"), { ...VALIDATED, violations: [] });
});

test('under the policy, "auto" asks once and falls back', async () => {
  assert.deepEqual(await visit("strict", "auto"), { ...VALIDATED, violations: ["eval"] });
});

test('under the policy, "eval" is blocked', async () => {
  assert.deepEqual(await visit("strict", "eval"), { error: "eval-blocked", violations: ["eval"] });
});

test('without a policy, "eval" gives the same results', async () => {
  assert.deepEqual(await visit("none", "eval"), { ...VALIDATED, violations: [] });
});
