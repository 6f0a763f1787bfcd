/** Stack traces of generators, in terms of their source. */
import { SourceMap, type SourceMapping } from "node:module";
import { inspect, types } from "node:util";
import { isBuiltFile } from "../../host/built-files.ts";
import type { Position } from "../protocol.ts";
import { transpile, type Unit } from "./transpile.ts";
import { unwatched } from "./watch-reads.ts";

Error.stackTraceLimit = 50;

/** Innermost first; from the caller of `above`, if that is given. */
export function callingFiles(above?: (...args: never[]) => unknown): string[] {
  const { prepareStackTrace } = Error;
  Error.prepareStackTrace = (_, frames) => frames.flatMap((frame) => frame.getFileName() ?? []);
  const trace: { stack?: string[] } = {};
  Error.captureStackTrace(trace, above);
  const files = trace.stack!;
  Error.prepareStackTrace = prepareStackTrace;
  return files;
}

export const isOwnFile = (file: string): boolean =>
  file.startsWith("node:") || isBuiltFile(file) || /[\\/]@babel[\\/]core[\\/]lib[\\/]/.test(file);

const FRAME = /^(\s+at (?:.*? \(|async )?)(.+?):(\d+):(\d+)(\)?)$/;

/** Maps are made only now, because most builds never need one. */
const sourceMapOf = (unit: Unit): SourceMap =>
  new SourceMap(unwatched(() => transpile(unit, true)).map as never);

export interface Trace {
  readonly text: string;
  /** The frames that are in the slice, innermost first. */
  readonly positions: Position[];
}

export function traceOf(error: unknown, units: ReadonlyMap<string, Unit | undefined>): Trace {
  const maps = new Map<Unit, SourceMap>();
  const positions: Position[] = [];

  function mapFrame(frame: string): string[] {
    const [, before, file, line, column, after] = FRAME.exec(frame) ?? [];
    if (!file) return [frame];
    const unit = units.get(file);
    if (!unit) return isOwnFile(file) ? [] : [frame];
    if (unit.lines?.length === 0) return [];
    if (!maps.has(unit)) maps.set(unit, sourceMapOf(unit));
    const entry = maps.get(unit)!.findEntry(Number(line) - 1, Number(column) - 1) as SourceMapping;
    if (entry.originalLine === undefined) return [];
    const position = { line: entry.originalLine + 1, column: entry.originalColumn };
    if (unit.lines) positions.push(position);
    return [`${before}${file}:${position.line}:${position.column + 1}${after}`];
  }

  function describe(thrown: unknown): string {
    if (!types.isNativeError(thrown)) return inspect(thrown);
    const text = (thrown.stack ?? String(thrown)).split("\n").flatMap(mapFrame).join("\n");
    const { code, cause } = thrown as NodeJS.ErrnoException;
    const named =
      thrown.name === "StagingError" ? text.replace(/^\w*Error/, `StagingError ${code}`) : text;
    return cause === undefined || cause === thrown
      ? named
      : `${named}\nCaused by ${describe(cause)}`;
  }

  return { text: describe(error), positions };
}

const MOST_FRAMES = 4;

/** The first frames of a stack, each after a line break. */
export function framesOf(stack: string, units: ReadonlyMap<string, Unit | undefined>): string {
  const [, ...frames] = traceOf(Object.assign(new Error(), { stack }), units).text.split("\n");
  const placed = frames.filter((frame) => FRAME.test(frame));
  return ["", ...placed.slice(0, MOST_FRAMES)].join("\n");
}
