import { join } from "node:path";
import { build, type Plugin } from "esbuild";
import { options } from "../../../examples/edge-api/build-options.ts";

const withPlainParsers: Plugin = {
  name: "plain-parsers",
  setup({ onResolve }) {
    const path = join(import.meta.dirname, "plain-parsers.ts");
    onResolve({ filter: /^\.\/parsers\.ts$/ }, () => ({ path }));
  },
};

/** Builds the example with its own options, and again without staging. Gives the two projects' folders. */
export async function buildWorkers(
  folder: string,
): Promise<Record<"plain" | "specialized", string>> {
  const [plain, specialized] = [join(folder, "plain"), join(folder, "specialized")];
  await build({ ...options, outfile: join(plain, options.outfile!), plugins: [withPlainParsers] });
  await build({ ...options, outfile: join(specialized, options.outfile!) });
  return { plain, specialized };
}
