import { stripVTControlCharacters } from "node:util";
import { PACKAGE } from "../../host/package.ts";

export const SUCCESS = 0;
export const FAILURE = 1;
export const USAGE = 2;

const REASONS: Record<string, string | undefined> = {
  ENOENT: "There is no such file. Check the path, and any link on it.",
  ENOTDIR: "A part of this path is a file. Choose another path.",
  EEXIST: "This is a file, where a folder is needed. Choose another path.",
  ELOOP: "Its links lead in a circle. Remove one of them.",
  EACCES: "Permission is denied. Change the permissions, or choose another path.",
  EROFS: "The disk is read-only. Choose another output.",
};

export const say = (message: string): void => console.error(`${PACKAGE}: ${message}`);

export function reportError(error: unknown): number {
  const { code = "", path, message } = error as NodeJS.ErrnoException;
  const text = path && REASONS[code] ? `${path}: ${REASONS[code]}` : message;
  say(process.stderr.isTTY ? text : stripVTControlCharacters(text));
  return FAILURE;
}
