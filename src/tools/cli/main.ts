/** The `staged-js` command. */
import { readFileSync } from "node:fs";
import { PACKAGE } from "../../host/package.ts";
import { builtFile } from "../../host/built-files.ts";
import { HELP, parseCommand, UsageError, type Command } from "./arguments.ts";
import { FAILURE, reportError, SUCCESS, USAGE } from "./report.ts";

async function execute(command: Command): Promise<number> {
  if (command.name === "help") process.stdout.write(HELP);
  else if (command.name === "version")
    console.log(JSON.parse(readFileSync(builtFile("../package.json"), "utf8")).version);
  else if (command.name === "compile") return (await import("./compile.ts")).compile(command);
  else if (command.name === "build") return (await import("./build.ts")).build(command);
  else if (command.name === "expand") (await import("./expand.ts")).expand(command);
  else {
    const { checkFiles, formatFindings } = await import("../check.ts");
    const findings = checkFiles(command.files, command.options);
    console.log(command.json ? JSON.stringify(findings, null, 2) : formatFindings(findings));
    if (findings.some(({ severity }) => command.failsOnWarnings || severity === "error"))
      return FAILURE;
  }
  return SUCCESS;
}

async function main(): Promise<number> {
  try {
    return await execute(parseCommand(process.argv.slice(2)));
  } catch (error) {
    if (!(error instanceof UsageError)) return reportError(error);
    console.error(`${PACKAGE}: ${error.message}\nRun \`${PACKAGE} --help\` for the usage.`);
    return USAGE;
  }
}

// A reader such as `head` may leave before the end.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  process.exit(error.code === "EPIPE" ? SUCCESS : reportError(error));
});

void main().then((status) => (process.exitCode = status));
