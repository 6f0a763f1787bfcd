import nodeModule from "node:module";

const { stripTypeScriptTypes } = nodeModule as { stripTypeScriptTypes?(source: string): string };

/**
 * What Node would make of the file, or `undefined` if it cannot. Node would do this by itself, but
 * on every start, and its stripper takes longer to load than all of `register`.
 */
export function stripTypes(source: string): string | undefined {
  const { emitWarning } = process;
  // The warning that this function is experimental is for its caller, and not for the user.
  process.emitWarning = () => {};
  try {
    return stripTypeScriptTypes?.(source);
  } catch {
    return undefined;
  } finally {
    process.emitWarning = emitWarning;
  }
}
