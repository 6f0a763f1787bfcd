/** The plugins' public types. They name no bundler's own, so a project needs only the one it uses. */

export interface NamedPlugin {
  name: string;
}

export interface EsbuildPlugin extends NamedPlugin {
  setup(build: object): void;
}

export interface CompilerPlugin {
  apply(compiler: object): void;
}
