import * as z from "zod";
import { bracket, run } from "staged-js";
import { specialize } from "staged-js/specialize";

// zod is as it was published. The build only names it, in the plugin
// option `specialize: ["zod"]`. Edit the schema, and watch the code.
const User = z.object({
  age: z.number().min(18),
  name: z.string(),
  role: z.enum(["admin", "member"]),
  tags: z.array(z.string()),
});

export const inputs = Array.from({ length: 60 }, (_, n) => ({
  age: 18 + n,
  name: `User ${n}`,
  role: n % 4 ? "member" : "admin",
  tags: ["new", "paid"].slice(n % 3),
}));

export const plain = (user: unknown) => User.safeParse(user);
inputs.forEach(plain); // zod fills its caches at the first call.

// Only the paths that the examples take are compiled. Any other input
// takes an exit, from which zod's own code finishes the call.
export const staged = run(
  specialize(
    bracket((user: unknown) => User.safeParse(user)),
    { examples: inputs.map((user) => [user]) },
  ),
);

console.log(staged(inputs[1]).data);
console.log(staged({ ...inputs[0], age: 9 }).error?.issues[0]?.message);
