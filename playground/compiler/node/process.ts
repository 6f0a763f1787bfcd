/** As much of `process` as Babel uses. */
export const process = { env: {}, versions: {}, cwd: (): string => "/" };
