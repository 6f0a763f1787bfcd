/** What the plugin tells its host, beside the code. */
export interface Metadata {
  readonly stagedJs?: {
    /** The absolute paths that build-time generators read, or looked for. Errors carry them too. */
    readonly dependencies: readonly string[];
    /** A generator used something that `buildMayUse` lists, which no file shows. So the output must not be cached. */
    readonly isVolatile?: true;
    /** Each begins with its place. */
    readonly warnings?: readonly string[];
  };
}

/** What a build has read, from its metadata or its error, for a watcher to wait on. */
export const dependenciesOf = (outcome: unknown): readonly string[] =>
  (outcome as Metadata | undefined)?.stagedJs?.dependencies ?? [];

export const warningsOf = (metadata: unknown): readonly string[] =>
  (metadata as Metadata | undefined)?.stagedJs?.warnings ?? [];
