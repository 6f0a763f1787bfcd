/** The worker that compiles. It runs none of the user's code, so one serves the whole visit. */
import type { CompileRequest } from "../protocol.ts";
import { compile } from "./compile.ts";

addEventListener("message", ({ data, ports: [reply] }: MessageEvent<CompileRequest>) =>
  reply!.postMessage(compile(data)),
);
