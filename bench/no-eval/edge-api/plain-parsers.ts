/** The example's parsers.ts, as it would be without staging. */
import { Order, User } from "../../../examples/edge-api/schemas.ts";

export const parseUser = (body: unknown): unknown => User.safeParse(body);
export const parseOrder = (body: unknown): unknown => Order.safeParse(body);
