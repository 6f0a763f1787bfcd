import { inspect } from "node:util";

function describeError(error) {
  if (error?.name === "StagingError") return `StagingError ${error.code}: ${error.message}`;
  // The engine's own messages quote source text, which differs between the back ends.
  const isEngineError = /^(Type|Reference|Range)Error$/.test(error?.name);
  return isEngineError ? error.name : inspect(error instanceof Error ? String(error) : error);
}

/** What a computation gives or throws, as the text of a fixture's `result.txt`. */
export async function outcome(compute) {
  try {
    return inspect(await compute(), { depth: null, maxArrayLength: null, breakLength: 100 }) + "\n";
  } catch (error) {
    return `throws ${describeError(error)}\n`;
  }
}
