/** zod keeps its settings and messages on globals, where one copy would find the other's. */
export function forgetZodGlobals(): void {
  for (const key of ["__zod_globalConfig", "__zod_globalRegistry"])
    Reflect.deleteProperty(globalThis, key);
}
