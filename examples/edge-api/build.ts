import { build } from "esbuild";
import { options } from "./build-options.ts";

await build(options);
