/** Freely open fragments (Aktemur, chapter 5): code whose variables the place of the splice supplies. */
import { missingVariable } from "../blame.ts";
import { variable } from "../combinators/parts.ts";
import { encodeBinder } from "../format.ts";
import { CodeValue, isFragment } from "../fragment.ts";
import type { Fragment } from "../model.ts";
import { isMap, isPlainObject, open } from "../quote.ts";
import { builtIn } from "../template.ts";
import { substitute } from "./substitute.ts";

/** Code for each variable, by name. */
export type Variables = Record<string, Fragment>;

interface OpenFragment extends Fragment {
  /** Binds the placeholders. It is in no program, so one that is never supplied is out of scope. */
  readonly environment?: Fragment;
  readonly placeholders?: Fragment[];
  readonly body?: Fragment;
}

export function openFragment(
  place: string,
  names: string[],
  build: (variables: Fragment[]) => Fragment,
): Fragment {
  const binders = names.map((_, name) => encodeBinder({ name }));
  const environment = open(builtIn("environment", { place, text: [""], names, binders }));
  const placeholders = names.map((_, index) => variable(environment, index) as unknown as Fragment);
  const body = build(placeholders);
  // The fields go on a copy, since `body` may be a code value that is used elsewhere.
  return Object.assign(new CodeValue(body.template, body.args), body, {
    environment,
    placeholders,
    body,
  });
}

/** One of the variables that `escape.declare` gave, or that an escape supplies. */
export function variableNamed(variables: Variables, name: string, ...places: string[]): Fragment {
  if (Object.hasOwn(variables, name)) return variables[name]!;
  throw missingVariable(name, ...places);
}

/** `rest` gives the variables that are not named one by one. */
export function supply(
  place: string,
  code: unknown,
  named: Variables,
  rest?: (name: string) => Fragment,
): unknown {
  const inner = (item: unknown): unknown => supply(place, item, named, rest);
  if (Array.isArray(code)) return code.map(inner);
  if (isMap(code)) return new Map(Array.from(code, ([key, item]) => [key, inner(item)]));
  if (!isFragment(code)) {
    return isPlainObject(code)
      ? Object.fromEntries(Object.entries(code).map(([key, item]) => [key, inner(item)]))
      : code;
  }
  const { environment, placeholders, body } = code as OpenFragment;
  if (!environment) return code;
  const { names, data } = environment.template;
  const results = new Map(
    names.map((name, index) => [
      placeholders![index]!,
      rest && !Object.hasOwn(named, name)
        ? rest(name)
        : variableNamed(named, name, data.place, place),
    ]),
  );
  return substitute(body!, results, environment);
}
