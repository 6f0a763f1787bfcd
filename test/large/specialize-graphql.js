// node --import staged-js/register specialize-graphql.js
// Random GraphQL operations give the same results specialized, and resolve in the same order.
import assert from "node:assert/strict";
import { bracket } from "staged-js";
import { load } from "../../bench/interpreters/load.ts";
import { compareSeeds } from "./differential/compare-seeds.js";
import { randomInput } from "./differential/graphql-inputs.js";
import { randomQuery } from "./differential/graphql-queries.js";
import {
  DELIVERIES,
  FAILURES,
  fieldResolver,
  isTypeOf,
  resolveType,
} from "./differential/graphql-resolvers.js";
import { randomSchema } from "./differential/graphql-schemas.js";
import { describeThrown, unmarked } from "./differential/observe.js";

/** Which types and fields get a function, and of what kind. The others keep graphql's default. */
function randomHooks({ chance, pick }, types, { isAsync }) {
  const hook = (type, details) => ({
    type,
    ...details,
    delivery: isAsync && chance(0.6) ? pick(Object.keys(DELIVERIES)) : "plain",
    isMarked: chance(0.6),
  });
  return Object.entries(types).flatMap(([type, { fields, members }]) => {
    const hooks = chance(0.35) ? [hook(type)] : [];
    if (members.length > 1) return hooks;
    for (const { name } of fields.filter(() => chance(0.6)))
      hooks.push(hook(type, { field: name, failure: pick(Object.keys(FAILURES)) }));
    return hooks;
  });
}

function install(graphql, schema, { type: name, field, failure, delivery, isMarked }) {
  const type = schema.getType(name);
  const wrap = (compute) =>
    isMarked ? DELIVERIES[delivery](compute) : unmarked(DELIVERIES[delivery](compute));
  if (field) type.getFields()[field].resolve = wrap(fieldResolver(failure));
  else if (graphql.isAbstractType(type)) type.resolveType = wrap(resolveType);
  else type.isTypeOf = wrap(isTypeOf(name));
}

const describeHook = ({ type, field, failure, delivery, isMarked }) =>
  `# ${type}${field ? `.${field}: ${failure},` : ":"} ${delivery}, ${isMarked ? "marked" : "unmarked"}`;

const summarizeError = (error) => ({
  ...error.toJSON(),
  name: error.name,
  cause: describeThrown(error.originalError),
});

function generate(choices, { isAsync }) {
  const { text, types } = randomSchema(choices);
  const query = randomQuery(choices, types);
  const hooks = randomHooks(choices, types, { isAsync });
  const method = isAsync || choices.chance(0.3) ? "execute" : "executeSync";
  return {
    text: [text, ...hooks.map(describeHook), `# ${method}`, query.text].join("\n"),
    input: (source, share) => randomInput(source, share, types, query),
    bind(graphql) {
      const schema = graphql.buildSchema(text);
      const document = graphql.parse(query.text);
      assert.deepEqual(graphql.validate(schema, document).map(String), []);
      for (const hook of hooks) install(graphql, schema, hook);
      const execute = graphql[method];
      return {
        plain: (input) => execute({ schema, document, ...input }),
        code: bracket(({ rootValue, variableValues, contextValue }) =>
          execute({ schema, document, rootValue, variableValues, contextValue }),
        ),
      };
    },
    summarize: (result) => ({
      isClean: !result.errors,
      ...result,
      ...(result.errors && { errors: result.errors.map(summarizeError) }),
    }),
  };
}

const copies = await load("graphql");
console.log(JSON.stringify(await compareSeeds({ seeds: "1-7", calls: 1500, copies, generate })));
