/** A mistake at an offset into the template. Its line and column count from 1. */
export function templateError(reason: string, source: string, offset: number): SyntaxError {
  const lines = source.slice(0, offset).split("\n");
  const position = `line ${lines.length}, column ${lines.at(-1)!.length + 1}`;
  return new SyntaxError(`${reason} (${position} of the template)`);
}
