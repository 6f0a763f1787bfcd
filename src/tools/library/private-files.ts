/** The files that are not meant for publishing: dotfiles, and what git ignores. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import { isFile } from "../../host/is-file.ts";
import { glanceAt } from "../../host/read-source.ts";
import { isInside } from "../../host/specifiers.ts";

/** Without git, or outside a repository, there are none. */
function listedByGit(folder: string, ...flags: string[]): string[] {
  const { status, stdout } = spawnSync("git", ["ls-files", "-z", ...flags], {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  return status === 0 ? stdout.split("\0").filter(Boolean) : [];
}

const foldersFrom = (folder: string): string[] =>
  folder === dirname(folder) ? [folder] : [folder, ...foldersFrom(dirname(folder))];

const stepsFrom = (folder: string, path: string): string =>
  relative(folder, path).replaceAll(sep, "/");

/**
 * Gives the test for a build of `input`. That folder was asked for by name, so it may itself be a dotfile
 * or ignored. `read` takes the files that the answers depend on.
 *
 * The .gitignore files are read here, as they hold in a container or an archive too. Git adds the rules
 * that only it knows, and the files that it tracks in spite of any rule.
 */
export function privateFilesOf(
  input: string,
  read: string[],
): (path: string, isFolder: boolean) => boolean {
  const around = foldersFrom(input);
  const nearestWith = (name: string): string | undefined =>
    around.find((folder) => existsSync(join(folder, name)));
  const ignoredNames = listedByGit(
    input,
    "--others",
    "--ignored",
    "--exclude-standard",
    "--directory",
  );
  // Git would call every file of an ignored folder ignored.
  const isIgnoredWhole = spawnSync("git", ["check-ignore", "-q", "."], { cwd: input }).status === 0;
  const root =
    (isIgnoredWhole ? undefined : nearestWith(".git")) ?? nearestWith("package.json") ?? input;
  const ignored = new Set(
    isIgnoredWhole ? [] : ignoredNames.map((name) => join(input, name.replace(/\/$/, ""))),
  );
  const tracked = new Set(listedByGit(input).flatMap((name) => foldersFrom(join(input, name))));

  const rules = new Map<string, Ignore | undefined>();
  function rulesIn(folder: string): Ignore | undefined {
    if (!rules.has(folder)) {
      const file = join(folder, ".gitignore");
      read.push(file);
      const wanted = around
        .filter((each) => each !== folder && isInside(each, folder))
        .map((each) => `!/${stepsFrom(folder, each).replace(/[^\w/]/g, "\\$&")}/`);
      rules.set(
        folder,
        isFile(file)
          ? ignore()
              .add(glanceAt(readFileSync(file)))
              .add(wanted)
          : undefined,
      );
    }
    return rules.get(folder);
  }

  /** The nearest file that has a rule for it decides. */
  function isRuledOut(path: string, isFolder: boolean): boolean {
    for (const folder of foldersFrom(dirname(path)).filter((each) => isInside(each, root))) {
      const verdict = rulesIn(folder)?.test(stepsFrom(folder, path) + (isFolder ? "/" : ""));
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
    }
    return false;
  }

  return (path, isFolder) =>
    stepsFrom(input, path)
      .split("/")
      .some((name) => name !== ".." && name.startsWith(".")) ||
    (!tracked.has(path) && (ignored.has(path) || isRuledOut(path, isFolder)));
}
