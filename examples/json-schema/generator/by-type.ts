/**
 * Most keywords concern one type of data and pass all others. They are generated under a test of
 * that type, which also serves the `type` keyword where it can. TypeScript narrows a variable
 * inside a bracket as it does anywhere, so the keywords get typed code.
 */
import { $, bracket, type Block, type Code, type Statements } from "staged-js";
import type { Keywords, TypeName } from "../schema/schema.ts";
import { isObject, type JsonObject } from "../support/json.ts";
import { any, hasType } from "./conditions.ts";
import { expect, fail, type Cursor, type Rules } from "./cursor.ts";

type Narrow<T> = (data: Code, then: (data: Code<T>) => Statements, otherwise: Statements) => Block;

const ifNumber: Narrow<number> = (data, then, otherwise) =>
  bracket.block(() => {
    const number = $(data);
    if (typeof number === "number") $(then(bracket(number)));
    else $(otherwise);
  });

const ifString: Narrow<string> = (data, then, otherwise) =>
  bracket.block(() => {
    const string = $(data);
    if (typeof string === "string") $(then(bracket(string)));
    else $(otherwise);
  });

const ifArray: Narrow<unknown[]> = (data, then, otherwise) =>
  bracket.block(() => {
    const array = $(data);
    if (Array.isArray(array)) $(then(bracket(array)));
    else $(otherwise);
  });

const ifObject: Narrow<JsonObject> = (data, then, otherwise) =>
  bracket.block(() => {
    const object = $(data);
    if (isObject(object)) $(then(bracket(object)));
    else $(otherwise);
  });

/** The keywords that the schema has and the rules cover, in the order of the rules. */
function keywordsIn<T>(rules: Rules<T>, { schema }: Cursor): (keyof Keywords)[] {
  const found: (keyof Keywords)[] = [];
  let keyword: keyof Keywords;
  for (keyword in rules) if (keyword in schema.keywords) found.push(keyword);
  return found;
}

export const applyRules = <T>(rules: Rules<T>, at: Cursor<T>): Statements[] =>
  keywordsIn(rules, at).map(<K extends keyof Keywords>(keyword: K) =>
    rules[keyword]!(at.schema.keywords[keyword]!, { ...at, keyword }),
  );

export interface RulesByType {
  readonly number: Rules<number>;
  readonly string: Rules<string>;
  readonly array: Rules<unknown[]>;
  readonly object: Rules<JsonObject>;
}

export function checkByType(rules: RulesByType, at: Cursor): Statements {
  const types = at.schema.keywords.type;
  const atType = { ...at, keyword: "type" };
  let isTypeChecked = !types;

  function group<T>(type: TypeName, narrow: Narrow<T>, rules: Rules<T>): Statements {
    const isPossible = !types || types.some((name) => name.replace("integer", "number") === type);
    if (!isPossible || !keywordsIn(rules, at).length) return [];
    // `typeof` lets fractions and NaN through, so numbers keep a test of their own.
    const checksType = types?.length === 1 && type !== "number";
    isTypeChecked ||= checksType;
    const then = (data: Code<T>): Statements => applyRules(rules, { ...at, data });
    return narrow(at.data, then, checksType ? fail(atType) : []);
  }

  const groups = [
    group("number", ifNumber, rules.number),
    group("string", ifString, rules.string),
    group("array", ifArray, rules.array),
    group("object", ifObject, rules.object),
  ];
  if (!types || isTypeChecked) return groups;
  return [expect(atType, any(types.map((type) => hasType[type](at.data)))), groups];
}
