import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

function conformance(files) {
  const suite = mkdtempSync(join(tmpdir(), "suite-"));
  try {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(suite, name)), { recursive: true });
      writeFileSync(join(suite, name), JSON.stringify(content));
    }
    const command = [
      "--import",
      "staged-js/register",
      "examples/json-schema/conformance.ts",
      suite,
    ];
    return spawnSync(process.execPath, command, { encoding: "utf8" });
  } finally {
    rmSync(suite, { recursive: true });
  }
}

test("the runner names a failing case, and fails", () => {
  const tests = [
    { description: "right", data: 1, valid: true },
    { description: "wrong", data: "1", valid: true },
  ];
  const schema = { $ref: "http://localhost:1234/nested/integer.json" };
  const { status, stdout } = conformance({
    "remotes/nested/integer.json": { type: "integer" },
    "tests/draft7/ref.json": [{ description: "remote", schema, tests }],
  });
  expect(stdout).toContain(
    "closures, first error: 1 of 2 pass\n  ref.json: remote: wrong: expected true",
  );
  expect(status).toBe(1);
});

test("the runner fails on a folder without cases", () => {
  expect(conformance({})).toMatchObject({ status: 2, stderr: expect.stringContaining("no cases") });
});
