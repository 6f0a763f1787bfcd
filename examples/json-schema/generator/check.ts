/** The code for a schema, and for the keywords that apply subschemas. */
import { $, bracket, switchOn, type Block, type Code, type Statements } from "staged-js";
import type { Schema } from "../schema/schema.ts";
import { within, type Errors } from "../support/errors.ts";
import type { JsonObject } from "../support/json.ts";
import * as assertions from "./assertions.ts";
import { applyRules, checkByType, type RulesByType } from "./by-type.ts";
import { any, isOneOf, propertyOf } from "./conditions.ts";
import { atItem, atProperty, fail, failIf, pathCode, type Cursor, type Rules } from "./cursor.ts";

/** Deeper schemas get functions of their own, so that residual code stays shallow. */
const MAX_NESTING = 12;

/** Whether a copy at every use costs little. */
const isSmall = ({ subschemas, keywords }: Schema): boolean =>
  !subschemas.length &&
  Object.values(keywords).every((value) => !Array.isArray(value) || value.length <= 16);

const isInlined = (schema: Schema, nesting: number): boolean =>
  (!schema.isShared && nesting < MAX_NESTING) || isSmall(schema);

/** How many schemas end up in one function with this one. */
export const countInlined = (schema: Schema, nesting = 1): number =>
  schema.subschemas.reduce(
    (count, [, part]) => count + (isInlined(part, nesting) ? countInlined(part, nesting + 1) : 0),
    1,
  );

/** Statements that fall through if the data satisfies the schema, and do `onErrors` if not. */
function check(schema: Schema, at: Cursor): Statements {
  return isInlined(schema, at.nesting) ? inline(schema, at) : call(schema, at);
}

export function inline(schema: Schema, outer: Cursor): Statements {
  const at = { ...outer, schema, nesting: outer.nesting + 1 };
  if (schema.rejectsAll) return fail(at);
  return [checkByType(rulesByType, at), applyRules(valueRules, at)];
}

function call(schema: Schema, { data, path, nesting, host }: Cursor): Block {
  const rebase = (errors: Code<Errors>): Code<Errors> =>
    path ? bracket(within($(pathCode(path)), $(errors))) : errors;
  const used = nesting + host.frameSize;
  return bracket.block(() => {
    const errors = $(host.checkerFor(schema))($(data), $(host.depth) + used);
    if (errors) $(host.onErrors(() => rebase(bracket(errors))));
  });
}

/** Runs `then` if the data satisfies the schema. A failure reports nothing, and just skips it. */
function ifValid(schema: Schema, at: Cursor, then: Statements): Block {
  const quietly = (skip: Block): Cursor => ({
    ...at,
    host: { ...at.host, checkerFor: at.host.testerFor, onErrors: () => skip },
  });
  return bracket.block(() => {
    attempt: {
      $(check(schema, quietly(bracket.break("attempt"))));
      $(then);
    }
  });
}

/** Runs `otherwise` unless the statements take the exit that they are given. */
const unless = (statements: (exit: Block) => Statements, otherwise: Statements): Block =>
  bracket.block(() => {
    done: {
      $(statements(bracket.break("done")));
      $(otherwise);
    }
  });

const acceptsAll = ({ keywords, rejectsAll }: Schema): boolean =>
  !rejectsAll && !Object.keys(keywords).length;

const valueRules: Rules<unknown> = {
  ...assertions.valueAssertions,

  $ref: check,

  allOf: (schemas, at) => schemas.map((schema) => check(schema, at)),

  anyOf: (schemas, at) =>
    unless((exit) => schemas.map((schema) => ifValid(schema, at, exit)), fail(at)),

  oneOf: (schemas, at) =>
    bracket.block(() => {
      let matches = 0;
      $(schemas.map((schema) => ifValid(schema, at, bracket((matches += 1)))));
      $(failIf(at, bracket(matches !== 1)));
    }),

  not: (schema, at) => ifValid(schema, at, fail(at)),

  if(condition, at) {
    const branch = (keyword: "then" | "else"): Statements => {
      const schema = at.schema.keywords[keyword];
      return schema ? check(schema, { ...at, keyword }) : [];
    };
    return unless((exit) => ifValid(condition, at, [branch("then"), exit]), branch("else"));
  },
};

const eachItem = (at: Cursor<unknown[]>, start: number, body: (at: Cursor) => Statements): Block =>
  bracket.block(() => {
    for (let index = start; index < $(at.data).length; index++) {
      const item = $(at.data)[index];
      $(body(atItem(at, bracket(index), bracket(item))));
    }
  });

const checkItems = (schema: Schema, at: Cursor<unknown[]>, start: number): Statements =>
  acceptsAll(schema) ? [] : eachItem(at, start, (item) => check(schema, item));

const arrayRules: Rules<unknown[]> = {
  ...assertions.arrayAssertions,

  items(items, at) {
    if (!Array.isArray(items)) return checkItems(items, at, 0);
    return items.map((schema, index) =>
      bracket.block(() => {
        if (index < $(at.data).length) {
          const item = $(at.data)[index];
          $(check(schema, atItem(at, index, bracket(item))));
        }
      }),
    );
  },

  additionalItems(schema, at) {
    const { items } = at.schema.keywords;
    return Array.isArray(items) ? checkItems(schema, at, items.length) : [];
  },

  contains: (schema, at) =>
    unless((exit) => eachItem(at, 0, (item) => ifValid(schema, item, exit)), fail(at)),
};

const eachProperty = (
  at: Cursor<JsonObject>,
  body: (key: Code<string>, value: Code) => Statements,
): Block =>
  bracket.block(() => {
    for (const key in $(at.data)) {
      const value = $(at.data)[key];
      if (value !== undefined) $(body(bracket(key), bracket(value)));
    }
  });

const ifPresent = (
  at: Cursor<JsonObject>,
  name: string,
  then: (value: Code) => Statements,
): Block =>
  bracket.block(() => {
    const value = $(propertyOf(at.data, name));
    if (value !== undefined) $(then(bracket(value)));
  });

const when = (condition: Code<boolean>, then: Statements): Block =>
  bracket.block(() => {
    if ($(condition)) $(then);
  });

/**
 * Where most properties are optional, objects come in many shapes and each lookup is slow, so it
 * pays to go through the keys that an object has. A `switch` tries its cases in turn, though, so
 * this does not suit very many.
 */
const isSparse = (declared: number, required: number): boolean =>
  declared > 8 + 2 * required && declared <= 128;

const objectRules: Rules<JsonObject> = {
  ...assertions.objectAssertions,

  additionalProperties(schema, at) {
    if (acceptsAll(schema)) return [];
    const { properties = [], patternProperties = [] } = at.schema.keywords;
    const names = properties.map(([name]) => name);
    return eachProperty(at, (key, value) => {
      const isDeclared = [
        ...(names.length ? [isOneOf(key, names)] : []),
        ...patternProperties.map(([pattern]) => bracket(pattern.test($(key)))),
      ];
      const checkValue = check(schema, atProperty(at, key, value));
      return isDeclared.length ? when(bracket(!$(any(isDeclared))), checkValue) : checkValue;
    });
  },

  properties(declared, at) {
    const properties = declared.filter(([, schema]) => !acceptsAll(schema));
    if (isSparse(properties.length, at.schema.keywords.required?.length ?? 0)) {
      return eachProperty(at, (key, value) =>
        switchOn(
          key,
          properties.map(([name, schema]) => [name, check(schema, atProperty(at, name, value))]),
        ),
      );
    }
    return properties.map(([name, schema]) =>
      ifPresent(at, name, (value) => check(schema, atProperty(at, name, value))),
    );
  },

  patternProperties: (patterns, at) =>
    eachProperty(at, (key, value) =>
      patterns.map(([pattern, schema]) =>
        when(bracket(pattern.test($(key))), check(schema, atProperty(at, key, value))),
      ),
    ),

  propertyNames: (schema, at) =>
    eachProperty(at, (key) => {
      const name = atProperty(at, key, key);
      return unless((exit) => ifValid(schema, name, exit), fail(name));
    }),

  dependencies: (dependencies, at) =>
    dependencies.map(([name, needed]) =>
      ifPresent(at, name, () =>
        Array.isArray(needed) ? assertions.requireAll(needed, at) : check(needed, at),
      ),
    ),
};

const rulesByType: RulesByType = {
  number: assertions.numberAssertions,
  string: assertions.stringAssertions,
  array: arrayRules,
  object: objectRules,
};
