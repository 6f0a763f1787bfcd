import { Hono } from "hono";
import { validator } from "hono/validator";
import type { ZodSafeParseResult } from "zod";
import { parseOrder, parseUser } from "./parsers.ts";

/** Hono itself answers 400 to a body that is not JSON. */
const validBody = <Body>(parse: (body: unknown) => ZodSafeParseResult<Body>) =>
  validator("json", (body: unknown, context) => {
    const result = parse(body);
    return result.success ? result.data : context.json({ issues: result.error.issues }, 422);
  });

export default new Hono()
  .get("/health", (context) => context.text("ok"))
  .post("/users", validBody(parseUser), (context) => context.json(context.req.valid("json"), 201))
  .post("/orders", validBody(parseOrder), (context) => {
    const { items, currency, delivery } = context.req.valid("json");
    const cents = items.reduce((sum, item) => sum + item.quantity * item.cents, 0);
    return context.json({ cents, currency, delivery }, 201);
  });
