import { stripVTControlCharacters } from "node:util";
import { PACKAGE } from "../../host/package.ts";

export const SUCCESS = 0;
export const FAILURE = 1;
export const USAGE = 2;

const REASONS: Record<string, string | undefined> = {
  ENOENT: "There is no such file.",
  EACCES: "Permission is denied.",
};

export const say = (message: string): void => console.error(`${PACKAGE}: ${message}`);

export function reportError(error: unknown): number {
  const { code = "", path, message } = error as NodeJS.ErrnoException;
  const text = path && REASONS[code] ? `${path}: ${REASONS[code]}` : message;
  say(process.stderr.isTTY ? text : stripVTControlCharacters(text));
  return FAILURE;
}
