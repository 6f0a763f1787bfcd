/** One shape, generated again and again with other persisted objects, as a router does for each route. */
import { deepEqual } from "node:assert/strict";
import { $, bracket, run } from "staged-js";
import { measure } from "../measure.ts";
import { duration, ratio, table } from "../report.ts";

type Request = Record<string, unknown>;
type Hook = (request: Request) => boolean;
type Handler = (request: Request) => unknown;

interface Route {
  readonly hooks: readonly Hook[];
  readonly handler: Handler;
}

function concatenation({ hooks, handler }: Route): Handler {
  let parameters = "handler";
  let body = "";
  for (let index = 0; index < hooks.length; index++) {
    parameters += `,hook${index}`;
    body += `if(!hook${index}(request))return 403;`;
  }
  const source = `"use strict";return request=>{${body}return handler(request)}`;
  return new Function(parameters, source)(handler, ...hooks) as Handler;
}

function staged({ hooks, handler }: Route): Handler {
  const code = bracket((request: Request) => {
    $(
      hooks.map((hook) =>
        bracket.block(() => {
          if (!hook(request)) return 403;
        }),
      ),
    );
    return handler(request);
  });
  return run(code, { backend: "eval" });
}

const routeWith = (count: number, answer: number): Route => ({
  hooks: Array.from({ length: count }, () => (request) => request.isAllowed === true),
  handler: () => answer,
});

const ROUTES = 1000;
const request = { isAllowed: true };

const results = [1, 5, 25].map((hooks) => {
  const routes = Array.from({ length: ROUTES }, (_, index) => routeWith(hooks, index));
  const tasks = {
    strings: () => routes.map((route) => concatenation(route)(request)),
    eval: () => routes.map((route) => staged(route)(request)),
  };
  deepEqual(tasks.eval(), tasks.strings());
  return { hooks, ...measure(tasks, { operations: ROUTES }) };
});

table(
  "Repeats: time to a route's first result, and over that of strings",
  results.map((result) => ({
    hooks: result.hooks,
    strings: duration(result.strings),
    eval: ratio(result.eval, result.strings),
  })),
);
