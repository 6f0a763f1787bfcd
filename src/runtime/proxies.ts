type Test = (value: unknown) => boolean;
type Host = { process: { getBuiltinModule(name: string): { types: { isProxy: Test } } } };

/** The language has no test for a proxy, but Node, Deno and Bun do. */
export const proxyTest = /*#__PURE__*/ ((): Test | undefined => {
  try {
    return (globalThis as unknown as Host).process.getBuiltinModule("util").types.isProxy;
  } catch {
    // A browser has no `process`, and an edge runtime may have one that throws.
  }
})();
