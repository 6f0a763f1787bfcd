import { spawnSync } from "node:child_process";
import { IMPORTS, project } from "../support/project.js";

function expandTrees(source) {
  const command = [
    "dist/cli.js",
    "expand",
    "--tree",
    project({ "main.ts": source }).path("main.ts"),
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
  return { status, text: (stdout + stderr).replace(/\S*main\.ts/g, "main.ts") };
}

test("`expand --tree` prints each bracket in source order, and runs no generator", () => {
  const { status, text } = expandTrees(`${IMPORTS}const n = process.exit(3);
export const f = run.atBuild(bracket(async (x: string[]) => x?.join("-") + $(bracket(x[n]))));`);
  expect([status, text]).toEqual([
    0,
    `main.ts:3:30
  function arrow async
    none
    list
      variable x#0 (parameter)
    block
      site 0
      return
        binary +
          chain
            call on-receiver
              member optional
                variable x#0 (parameter)
                literal "join"
              literal "-"
          hole 1

main.ts:3:78
  member
    variable x#0 (outer)
    value 1 n
`,
  ]);
});

test("`expand --tree` reports a build error, and a file with no brackets", () => {
  expect(expandTrees(`${IMPORTS}$(1);`)).toEqual({
    status: 1,
    text: expect.stringContaining("escape-outside-bracket"),
  });
  expect(expandTrees("export {};")).toEqual({ status: 0, text: "The file has no brackets.\n" });
});
