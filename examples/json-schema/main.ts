/** npm run example -- json-schema */
import { show } from "staged-js";
import { compile, generate } from "./index.ts";

const folder = {
  type: "object",
  required: ["name"],
  properties: {
    name: { type: "string", pattern: "^[^/]+$" },
    size: { anyOf: [{ type: "integer", minimum: 0 }, { const: "unknown" }] },
    children: { type: "array", items: { $ref: "#" } },
  },
};

console.log(`The schema:\n\n${JSON.stringify(folder, null, 2)}\n`);
console.log(`Its validator:\n\n${show(generate(folder))}\n`);

const validate = compile(folder, { allErrors: true });
for (const data of [
  { name: "src", children: [{ name: "index.ts", size: 512 }] },
  { name: "src/", children: [{ name: "index.ts" }, { size: -1 }] },
]) {
  console.log(`${JSON.stringify(data)} is ${validate(data) ? "valid" : "invalid"}`);
  for (const { path, keyword } of validate.errors) console.log(`  ${path}: ${keyword}`);
}
