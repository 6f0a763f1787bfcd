// Decides whether what a staged program did after a tool is right. A result is a list of entries.
import { isDeepStrictEqual as isEqual } from "node:util";

const failsToBuild = (result) => result?.[0].startsWith("does not build") ?? false;

/** An entry of a trace starts with its tick, and `inspect` breaks long ones into lines. */
const content = (entry) =>
  entry
    ?.replace(/^\d+: /, "")
    .replace(/\s+/g, " ")
    .trim();

/** On eval the quoted code is text, which a tool can affect only by failing the build. */
const reachesQuotedCode = (actual, backend) => backend === "closures" || failsToBuild(actual);

/** `twin` is what the plain program did after the same tool, if there is one. */
export function isAsPlainCode({ actual, expected, twin }, backend) {
  if (isEqual(actual, expected)) return true;
  if (!reachesQuotedCode(actual, backend)) return false;
  return failsToBuild(actual) ? failsToBuild(twin) : isEqual(actual, twin);
}

/** An exception holds only if the twin suffers too, and only for the entries that it describes. */
export function isExcused({ actual, expected, twin }, backend, exception) {
  if (!exception || !reachesQuotedCode(actual, backend) || isEqual(twin, expected)) return false;
  const models = twin ? [expected, twin] : [expected];
  // An extra entry shifts the rest, so places are counted from both ends.
  const entriesAt = (index) =>
    models.flatMap((model) => [model[index], model.at(index - actual.length)]);
  const isExplained = (entry, index) =>
    entriesAt(index).map(content).includes(content(entry)) || exception.gives?.test(content(entry));
  return models.some(({ length }) => length === actual.length) && actual.every(isExplained);
}

/** The first entry that differs, since a whole trace can have hundreds. */
export function describeDifference({ actual, expected, twin }) {
  let index = 0;
  while (index < expected.length && actual[index] === expected[index]) index++;
  return { index, expected: expected[index], twin: twin?.[index], actual: actual[index] };
}
