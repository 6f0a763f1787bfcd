import type { Tracked } from "../../host/stamp.ts";

/** What Jest tells a transformer, as far as it matters here. */
export interface JestOptions {
  readonly instrument: boolean;
  readonly supportsStaticESM: boolean;
  readonly configString: string;
  readonly config: {
    readonly id: string;
    readonly cache: boolean;
    readonly cacheDirectory: string;
    readonly cwd: string;
    readonly rootDir: string;
  };
}

export interface JestFile {
  readonly source: string;
  readonly filename: string;
  readonly jest: JestOptions;
}

export interface Output extends Tracked {
  readonly code: string;
  readonly map?: object;
}

export interface Compiler {
  /** Covers the source and the compiler's settings. */
  keyOf(file: JestFile): string;
  /** Whether the output may depend on other files too. */
  hasInputs(file: JestFile): boolean;
  compile(file: JestFile): Output;
}
