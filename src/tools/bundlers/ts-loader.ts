/**
 * ts-loader checks the text that it is given, and the files that import it. Compiled brackets have no
 * types, so once it has emitted that text, it is given the source again, and checks this in the end.
 */
import type { LoaderContext } from "webpack";

type Context = LoaderContext<unknown>;
type Callback = Context["callback"];
type Loader = (this: Context, source: string, map?: unknown) => void;

const answering = (context: Context, callback: Callback): Context =>
  Object.create(context, { async: { value: () => callback }, callback: { value: callback } });

/** `afterwards` is for the file's dependencies, which ts-loader clears. */
export function besideTsLoader(context: Context, source: string, afterwards: () => void): void {
  const entry = context.loaders.find(({ path }) => /[\\/]ts-loader[\\/]/.test(path));
  if (!entry) return;
  let loader = entry.normal as Loader;

  function twice(this: Context, compiled: string, map?: unknown): void {
    const callback = this.async();
    const onEmitted: Callback = (...result) => {
      const finish = (): void => {
        afterwards();
        callback(...result);
      };
      loader.call(answering(this, finish), source);
    };
    loader.call(answering(this, onEmitted), compiled, map);
  }

  // Rspack loads a loader only when its turn comes.
  Object.defineProperty(entry, "normal", {
    get: () => twice,
    set: (loaded: Loader) => void (loader = loaded),
  });
}
