// What `staged-js build` does to the files that are there already.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { CLI, library, REQUIRE } from "../../support/library.js";

const giving = (value) => `${REQUIRE}module.exports = run(bracket(${value}));`;

test.each([
  ["a syntax error", "src/z.js", `${REQUIRE}let a = ;`, /z\.js.*2:8/s],
  ["a name that the package lacks", "src/z.js", 'require("staged-js").rnu();', /has no `rnu`/],
  ["a misused macro", "src/z.js", `${REQUIRE}$(1);`, /z\.js.*escape-outside-bracket/s],
  ["a generator that throws", "src/z.js", `${REQUIRE}run.atBuild(JSON.parse("{"));`, /z\.js/],
  ["two sources for one file", "src/a.ts", "", /would both be written/],
  ["a folder with the runtime's name", "src/_staged/a.js", "", /Rename the folder/],
  ["TypeScript outside the folder", "src/z.ts", 'import "../outside.ts";', /outside the folder/],
  ["a staged component", "src/z.vue", `<script>${REQUIRE}</script>`, /only copied/],
  ["a folder in a file's place", "src/taken", "", /is a folder/],
])("%s leaves the old output whole", (_title, name, text, message) => {
  const it = library({ "src/a.js": giving(1), "src/old.js": "", "outside.ts": "" });
  it.build();
  mkdirSync(it.path("dist/taken"));
  const before = it.output();
  it.write("src/a.js", giving(2));
  rmSync(it.path("src/old.js"));
  it.write(name, text);
  expect(it.tryBuild()).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(it.output()).toEqual(before);
});

test.each([
  [["build"], 2, "build needs a folder"],
  [["build", "src"], 2, "add -o FOLDER"],
  [["build", "src", "-o", "dist", "--watch", "--check"], 2, "exclude each other"],
  [["build", "absent", "-o", "dist"], 1, "absent"],
  [["build", "src/a.js", "-o", "dist"], 1, "not a folder"],
  [["build", "src", "-o", "package.json"], 1, "not a folder"],
  [["build", "src", "-o", "src"], 1, "holds the sources"],
  [["build", "src", "-o", "."], 1, "holds the sources"],
])("%j is refused", (args, status, message) => {
  const it = library({ "src/a.js": giving(1) });
  const stderr = expect.stringContaining(message);
  expect(it.attempt(CLI, ...args)).toMatchObject({ status, stderr });
  expect(existsSync(it.path("dist"))).toBe(false);
  expect(it.read("src/a.js")).toBe(giving(1));
});

test("what has lost its source is removed, and nothing else", () => {
  const it = library({
    "src/a.js": "",
    "src/deep/b.js": giving(1),
    "dist/mine.txt": "",
    "keep.txt": "",
  });
  it.build();
  rmSync(it.path("src/deep"), { recursive: true });
  it.write(
    "dist/.staged-js-files",
    it.read("dist/.staged-js-files").replace(/^a\.js(.*\n)/m, "$&../keep.txt$1"),
  );
  it.build();
  expect(Object.keys(it.output())).toEqual([".staged-js-files", "a.js", "mine.txt"]);
  expect(["keep.txt", "dist/deep"].map((name) => existsSync(it.path(name)))).toEqual([true, false]);
});

test("an output inside the sources is not built again", () => {
  const it = library({ "a.js": giving(1), "try.js": 'require("./dist/a.js");' });
  it.node(CLI, "build", ".", "-o", "dist");
  const before = it.output();
  it.node(CLI, "build", ".", "-o", "dist");
  expect(it.output()).toEqual(before);
  expect(it.node("-p", 'require("./dist/a.js")')).toBe("1");
});

test("--check names what is out of date, and writes nothing", () => {
  const it = library({ "src/a.js": giving(1), "src/b.js": "" });
  expect(it.tryBuild("--check").status).toBe(1);
  expect(existsSync(it.path("dist"))).toBe(false);
  it.build();
  it.build("--check");
  const before = it.output();
  it.write("src/a.js", giving(2));
  rmSync(it.path("src/b.js"));
  const stderr = expect.stringMatching(/dist.a\.js is out of date.*dist.b\.js is out of date/s);
  expect(it.tryBuild("--check")).toMatchObject({ status: 1, stderr });
  expect(it.output()).toEqual(before);
});

test("--watch follows edits, new files, removals and what generators read, and outlives errors", async () => {
  const it = library({
    "src/a.js": giving(1),
    "src/read.js": `const { lift, run } = require("staged-js");
      module.exports = run.atBuild(lift(require("../n.json").n));`,
    "n.json": '{ "n": 1 }',
  });
  const child = spawn(process.execPath, [CLI, "build", "src", "-o", "dist", "-w"], {
    cwd: it.root,
  });
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  async function after(change, expected = "up to date") {
    log = "";
    change();
    for (let turns = 1200; turns && !log.includes(expected); turns--) await sleep(50);
    expect(log).toContain(expected);
  }
  const valueOf = (name) => it.node("-p", `require("./dist/${name}")`);
  try {
    await after(() => {});
    await after(() => it.write("src/a.js", giving("(")), "a.js");
    expect(valueOf("a.js")).toBe("1");
    await after(() => it.write("src/a.js", giving(22)));
    await after(() => it.write("n.json", '{ "n": 33 }'));
    await after(() => it.write("src/b.js", giving(44)));
    expect(["a.js", "read.js", "b.js"].map(valueOf)).toEqual(["22", "33", "44"]);
    await after(() => rmSync(it.path("src/b.js")));
    expect(existsSync(it.path("dist/b.js"))).toBe(false);
  } finally {
    child.kill();
    await once(child, "exit");
  }
});
