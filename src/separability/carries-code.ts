/** Whether a value is code, or a way to get at code, once the flow analysis is done. */
import { contextOf, forEachHome, readVariable } from "./analysis/contours.ts";
import { CODE, SOURCES, type Closure, type Value, type Values } from "./analysis/model.ts";
import { freeVariables } from "./free-variables.ts";

/**
 * Gives a test of whether values carry code. Only what the escape itself made is searched: an older
 * object can have come by the escape's code only through a leak, which is reported in its own place.
 * With `guesses`, unknown values count if code went into them, or if a caller may have passed code.
 */
export function codeDetector(guesses: boolean): (values: Values) => boolean {
  const clean = new Set<Value>();

  function captured({ node, contour }: Closure): Value[] {
    return [...freeVariables(node, contour.file.analysis)].flatMap((binding) => {
      if (binding.scope.stage.level > contour.level) return [CODE];
      const values: Value[] = [];
      forEachHome(contour, binding, (home) => {
        if (home?.isInside) values.push(...readVariable(contextOf(home), binding).members);
      });
      return values;
    });
  }

  return (values) => {
    const reached = new Set(values.members);
    for (const value of reached) {
      if (value.kind === "code") return true;
      if (clean.has(value)) continue;
      if (value.kind === "builtin") {
        for (const member of value.holds?.members ?? []) reached.add(member);
        continue;
      }
      if (value.kind === "unknown" && value.mayBeCode && guesses) return true;
      if (!value.isInside) continue;
      for (const [key, { members }] of value.fields) {
        if (guesses || key !== SOURCES) for (const member of members) reached.add(member);
      }
      if (value.kind === "function") for (const member of captured(value)) reached.add(member);
      if (value.kind === "class") {
        for (const member of [value.initializer, ...value.fieldInitializers])
          if (member) reached.add(member);
      }
    }
    for (const value of reached) clean.add(value);
    return false;
  };
}
