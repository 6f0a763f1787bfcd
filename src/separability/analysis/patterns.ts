/** Assignment and binding, with destructuring. */
import type * as t from "@babel/types";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isMember, unwrap } from "../../plugin/syntax/shapes.ts";
import { entry, memoize } from "../../tree/memo.ts";
import { declaredSort } from "../annotations.ts";
import type { Project } from "../imports/project.ts";
import { typeScopeOf } from "../imports/types.ts";
import { evaluate } from "./evaluate.ts";
import { local, siteAt, writeVariable } from "./contours.ts";
import { iterate, keyOf, lookUp, read, write } from "./heap.ts";
import { commonJsVariable } from "./linking.ts";
import { ANY, CODE, PROTOTYPES, type Context, type Values } from "./model.ts";
import { allocate, arrayOf, poolOf, flatMap, union, unknown } from "./values.ts";

/** An imported type may have changed by the next check. */
const declaredSorts = memoize((_project: Project) => new Map<Node, "code" | "data" | undefined>());

/** Believes a node's type annotation about the values that the analysis can only guess at. */
export function narrow(at: Context, node: Node, values: Values): Values {
  const { world, file } = at.contour;
  if (values === world.nothing) return values;
  const sort = entry(declaredSorts(world.project), node, () =>
    declaredSort(node, file.analysis, typeScopeOf(world.project, file)),
  );
  if (!sort) return values;
  const [fresh, older] = [true, false].map((isFresh) => unknown({ isFresh, isInside: isFresh }));
  return flatMap(at, values, (value) => {
    if (value.kind !== "unknown") return value;
    if (sort === "code") return value.mayBeCode ? CODE : value;
    if (!value.mayBeCode && !value.isInside) return value;
    return value.isFresh ? fresh : older;
  });
}

function assignArray(at: Context, pattern: t.ArrayPattern, values: Values): void {
  const site = siteAt(at, pattern);
  const others = iterate(
    site,
    flatMap(at, values, (value) => value.kind !== "array" && value),
  );
  pattern.elements.forEach((element, index) => {
    if (!element) return;
    const isRest = element.type === "RestElement";
    const key = isRest ? ANY : String(index);
    const own = flatMap(at, values, (value) => value.kind === "array" && lookUp(at, value, key));
    const items = union(at, [own, others]);
    assign(at, element, isRest ? poolOf(at, arrayOf(at, items)) : items);
  });
}

function assignObject(at: Context, pattern: t.ObjectPattern, values: Values): void {
  const rest = allocate(at, "object", [PROTOTYPES, values]);
  for (const property of pattern.properties) {
    if (property.type === "RestElement") assign(at, property, poolOf(at, rest));
    else {
      if (property.computed) evaluate(at, property.key);
      const key = keyOf(property.key, property.computed);
      if (key !== ANY) rest.declared.add(key);
      assign(at, property.value, read(siteAt(at, property), values, key));
    }
  }
}

export function assign(at: Context, wrapped: Node, given: Values): void {
  const target = unwrap(wrapped);
  const site = siteAt(at, target);
  const { analysis } = at.contour.file;
  const values = narrow(at, target, given);
  if (isMember(target)) {
    if (target.computed) evaluate(at, target.property);
    const objects =
      target.object.type === "Super" ? local(at.contour, "this") : evaluate(at, target.object);
    return write(site, objects, keyOf(target.property, target.computed), values);
  }
  switch (target.type) {
    case "Identifier": {
      const binding = analysis.declarations.get(target) ?? analysis.references.get(target)?.binding;
      if (!binding && !at.contour.isInside) commonJsVariable(at, target.name)?.include(values);
      return writeVariable(site, binding, values);
    }
    case "AssignmentPattern":
      return assign(at, target.left, union(at, [values, evaluate(at, target.right)]));
    case "RestElement":
      return assign(at, target.argument, values);
    case "ArrayPattern":
      return assignArray(at, target, values);
    case "ObjectPattern":
      return assignObject(at, target, values);
    case "VariableDeclaration":
      return assign(at, target.declarations[0]!.id, values);
    case "TSParameterProperty": {
      const { parameter } = target;
      const name = parameter.type === "AssignmentPattern" ? parameter.left : parameter;
      assign(at, parameter, values);
      return write(site, local(at.contour, "this"), keyOf(name), local(at.contour, name));
    }
  }
}
