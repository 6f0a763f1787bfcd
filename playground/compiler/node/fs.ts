/** `node:fs` where there are no files. */
export const existsSync = (): boolean => false;

export function readFileSync(path: string): never {
  throw new Error(`The playground has no file ${path}`);
}

export const realpathSync = (path: string): string => path;
