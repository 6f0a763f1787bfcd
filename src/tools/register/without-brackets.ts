/** `transformSource` for a file that does not use this package. It is apart because it rarely needs Babel, which is slow to load. */
import { toCommonJs } from "../../host/commonjs.ts";
import { transform } from "../../host/transform.ts";
import { projectOf } from "../../host/tsconfig.ts";
import type { Request, Transformed } from "../transform-source.ts";

export function transformSource(request: Request): Transformed {
  const { compilerOptions, files } = projectOf(request.filename);
  const text = transform(request, {
    lowering: { compilerOptions, isModule: request.isModule },
    toCommonJs: request.toCommonJs ? () => toCommonJs(request.interop) : undefined,
    withMap: request.withMap ?? true,
  });
  return { ...text, dependencies: files, warnings: [], templates: [] };
}
