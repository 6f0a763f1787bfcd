import { bracket, run, show } from "staged-js";
import { template } from "./index.ts";

interface Order {
  customer: string;
  items: { name: string; cents: number }[];
}

const RECEIPT = `<h1><%= it.customer %></h1>
<% let total = 0; for (const { name, cents } of it.items) { total += cents;
%><p><%= name %>: <%= money(cents) %></p>
<% } %><b><%= money(total) %></b>`;

const money = (cents: number): string => (cents / 100).toFixed(2);
const code = template<Order>(RECEIPT, { money: bracket(money) });
const items = [
  { name: "<tea>", cents: 450 },
  { name: "cake", cents: 325 },
];
console.log(show(code));
console.log(run(code)({ customer: "Smith & Sons", items }));

// This one is compiled during the build, so it needs neither the parser nor eval.
const greet = run.atBuild(template<string>("Hello, <%= it %>!"));
console.log(`\n${greet("<world>")}`);

try {
  template("<p>\n<%= it.name + %></p>");
} catch (error) {
  console.log(String(error));
}
