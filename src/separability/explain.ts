/** Puts a leak into words: the binder, the calls between, the leak itself, and the fix. */
import { placeOf } from "../plugin/place.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { isMember, unwrap } from "../plugin/syntax/shapes.ts";
import type { Effect, Place } from "./analysis/model.ts";
import type { File } from "./imports/files.ts";
import type { Leak } from "./leaks.ts";
import { nameOf } from "./names.ts";

/** A longer chain of calls loses its middle. */
const MAX_CALLS = 12;

const RETURN_IT = "Return the code instead, or keep it in a variable that the escape declares.";

function calleeOf(node: Node): Node | undefined {
  if (node.type === "TaggedTemplateExpression") return node.tag;
  return "callee" in node ? unwrap(node.callee) : undefined;
}

function describeCall(node: Node): string {
  const callee = calleeOf(node);
  return callee ? `${nameOf(callee)} is called` : `${nameOf(node, "this")} runs a function`;
}

function describeStore(node: Node, what: string): string {
  const callee = calleeOf(node);
  if (callee) return `${nameOf(callee)} stores ${what} in an object from outside`;
  const target = isMember(node) ? nameOf(node.object, "an object") : "an object";
  return `${what} is stored in ${target}, which is from outside`;
}

function describeEffect(effect: Effect, what: string): [leak: string, fix: string] {
  const { node } = effect.site;
  const name = nameOf(calleeOf(node) ?? node);
  switch (effect.kind) {
    case "assign":
      return [`${what} is assigned to ${name}, which is declared outside`, RETURN_IT];
    case "store":
      return [describeStore(node, what), RETURN_IT];
    case "yield":
      return [`${what} is yielded to the caller`, RETURN_IT];
    case "throw":
      return [
        `an exception with ${what} in it is thrown`,
        "Throw the text from show(code) instead, or catch the exception inside the escape.",
      ];
    case "persist":
      return [
        `a bracket persists ${name}, and with it ${what}`,
        "Call or splice it in an escape, so that the residual code does not hold it.",
      ];
    case "run":
      return [
        `${name} runs code, which may be open here`,
        "Run it before the bracket, or splice it instead.",
      ];
    case "callback":
      return [
        `${what} is passed to ${name}, which another module can set, and which may keep it`,
        "Pass the function as an argument instead, so that the call can be followed.",
      ];
    case "call": {
      const { origin, isResolved } = effect;
      if (origin.from !== "import")
        return [`${what} is passed to ${name}, which may keep it`, RETURN_IT];
      const from = JSON.stringify(origin.specifier);
      return isResolved
        ? [
            `${what} is passed to ${name}, which ${from} does not mark @separable`,
            "Only the project's own source files are followed. Put /** @separable */ before its declaration, or do not give it code under a binder.",
          ]
        : [
            `${what} is passed to ${name} from ${from}, which was not found`,
            "Import it by a relative path, a package name or one of tsconfig's paths, so that it can be read.",
          ];
    }
  }
}

export function explain(
  { effect, region, file, calls, isCertain }: Leak,
  pathOf: (file: File) => string,
): string {
  const line = (place: Place, text: string): string =>
    `  ${placeOf(place.node, pathOf(place.file))}: ${text}`;
  const [leak, fix] = describeEffect(effect, isCertain ? "code" : "what may be code");
  const between = calls.map((call) => line(call, describeCall(call.node)));
  const excess = between.length - MAX_CALLS;
  if (excess > 1) between.splice(MAX_CALLS / 2, excess, `  … ${excess} more calls`);
  return [
    line({ file, node: region.reasonNode }, region.reason),
    ...between,
    line({ file: effect.site.contour.file, node: effect.site.node }, leak),
    isCertain ? fix : `${fix} If the value is never code, give it a type that says so.`,
  ].join("\n");
}
