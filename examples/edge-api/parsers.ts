/** The only file that knows of staging. Each function does what `safeParse` does, on any input. */
import { bracket, run } from "staged-js";
import { specialize } from "staged-js/specialize";
import { ORDERS, USERS } from "./examples.ts";
import { Order, User } from "./schemas.ts";

export const parseUser = run.atBuild(
  specialize(
    bracket((body: unknown) => User.safeParse(body)),
    { examples: USERS.map((user) => [user]) },
  ),
);

export const parseOrder = run.atBuild(
  specialize(
    bracket((body: unknown) => Order.safeParse(body)),
    { examples: ORDERS.map((order) => [order]) },
  ),
);
