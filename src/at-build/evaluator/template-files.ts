/** A template's place is relative to its package. Source maps and imports need the file itself. */
import { join } from "node:path";
import { portablePath } from "../../plugin/place.ts";
import type { TemplateData } from "../../runtime/format.ts";
import { callingFiles, isOwnFile } from "./stack.ts";
import { unwatched } from "./watch-reads.ts";

/** For each relative path, the file of the bracket on each line. Two packages can have the same path. */
const files = new Map<string, string[]>();

const PLACE = /^(.*)(:(\d+):\d+)$/s;

export function noteTemplate({ place }: TemplateData): void {
  const [, path, , line] = PLACE.exec(place) ?? [];
  // A helper of ours calls this, and the module that has the bracket calls that.
  const caller = callingFiles(noteTemplate, 2).find((file) => !isOwnFile(file));
  if (!path || !caller) return;
  // A package's compiled file is not the source that its templates name.
  const isSource = caller.replaceAll("\\", "/").endsWith(`/${path}`);
  const folder = (): string => caller.slice(0, -unwatched(() => portablePath(caller)).length);
  if (!files.has(path)) files.set(path, []);
  files.get(path)![Number(line)] = isSource ? caller : join(folder(), path);
}

/** `optimize` gives places inside brackets too, which belong to the last bracket that starts before. */
export function fileOf({ place }: TemplateData): string | undefined {
  const [, path = "", , line] = PLACE.exec(place) ?? [];
  const byLine = files.get(path) ?? [];
  for (let at = Number(line); at > 0; at--) if (byLine[at]) return byLine[at];
  return undefined;
}

export function withAbsolutePlace(data: TemplateData): TemplateData {
  const file = fileOf(data);
  return { ...data, place: file ? file + PLACE.exec(data.place)![2] : "" };
}
