// Jest loads each module again for each test file, and V8 must then warm it up again. These large
// tools keep no state that a test can see, so Node loads them, once for each worker.
import { createRequire } from "node:module";
import Runtime from "jest-runtime";

const SHARED = /^(@babel\/[\w-]+|typescript|terser|webpack|rollup)$/;

export default class extends Runtime {
  requireModule(from, name, ...rest) {
    return SHARED.test(name) ? createRequire(from)(name) : super.requireModule(from, name, ...rest);
  }
}
