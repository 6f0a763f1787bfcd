/** A template's place is relative to its package. Source maps and imports need the file itself. */
import { join } from "node:path";
import { portablePath } from "../../plugin/place.ts";
import type { TemplateData } from "../../runtime/format.ts";
import { callingFiles, isOwnFile } from "./stack.ts";
import { unwatched } from "./watch-reads.ts";

/** By place, which the templates that `optimize` makes keep too. */
const files = new Map<string, string>();

const POSITION = /:\d+:\d+$/;

export function noteTemplate({ place }: TemplateData): void {
  const path = place.replace(POSITION, "");
  const caller = callingFiles().find((file) => !isOwnFile(file));
  if (!caller) return;
  // A package's compiled file is not the source that its templates name.
  const isSource = caller.replaceAll("\\", "/").endsWith(`/${path}`);
  const folder = (): string => caller.slice(0, -unwatched(() => portablePath(caller)).length);
  files.set(place, isSource ? caller : join(folder(), path));
}

export const fileOf = ({ place }: TemplateData): string | undefined => files.get(place);

export function withAbsolutePlace(data: TemplateData): TemplateData {
  const file = fileOf(data);
  return { ...data, place: file ? file + POSITION.exec(data.place)?.[0] : "" };
}
