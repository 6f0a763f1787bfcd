/** examples/templates beside eta: the same templates, and the same function to escape with. */
import assert from "node:assert/strict";
import { Eta } from "eta";
import { run } from "staged-js";
import { escapeHtml, template } from "../../examples/templates/index.ts";
import { measure } from "../measure.ts";
import { duration, ratio, table } from "../report.ts";

/** How many variants of each template are loaded, and rendered in turn. */
const VARIANTS = 100;

const CARD = `<li class="<%= it.user.isAdmin ? "admin" : "member" %>">
<% if (it.user.email) { %><a href="mailto:<%= it.user.email %>"><%= it.user.name %></a>
<% } else { %><%= it.user.name %><% } %></li>`;

const TABLE = `<table><% let total = 0; for (const row of it.rows) { total += row.price; %>
<tr><td><%= row.id %></td><td><%= row.name %></td><td><%~ row.price.toFixed(2) %></td></tr>
<% } %><tr><td><%= total %></td></tr></table>`;

const SOURCES = {
  greeting: "<h1>Hello, <%= it.user.name %>!</h1>",
  card: CARD,
  "table of 50 rows": TABLE,
  "page of 140 tags": `<section>${"Some prose. ".repeat(15)}${CARD}</section>`.repeat(20),
};

const DATA = {
  user: { name: "Ada Lovelace", email: "ada@example.com", isAdmin: true },
  rows: Array.from({ length: 50 }, (_, id) => ({
    id,
    name: id % 5 ? `Item ${id}` : `Nuts & <bolts> ${id}`,
    price: id * 1.25,
  })),
};

type Render = (data: typeof DATA) => string;
type Compile = (source: string) => Render;

const eta = new Eta({ autoTrim: false, escapeFunction: escapeHtml });
const staged: Compile = (source) => run(template<typeof DATA>(source));
// This skips `eta.render`, which would copy its options at each call.
const withEta: Compile = (source) => eta.compile(source).bind(eta);

/** No two variants have the same text, so no cache of compiled code serves them. */
const variant = (source: string, index: number): string => `<!-- ${index} -->${source}`;

function renderInTurn(compile: Compile, source: string): () => number {
  const loaded = Array.from({ length: VARIANTS }, (_, index) => compile(variant(source, index)));
  let next = 0;
  // Reading a character makes V8 join the string's parts, as writing it out would.
  return () => loaded[next++ % VARIANTS]!(DATA).charCodeAt(0);
}

/** With a first call, since V8 compiles lazily. */
function compileNext(compile: Compile, source: string): () => string {
  let next = VARIANTS;
  return () => compile(variant(source, next++))(DATA);
}

function compare(title: string, toTask: (compile: Compile, source: string) => () => unknown): void {
  const cases = Object.entries(SOURCES).map(([name, source]) => ({
    name,
    tasks: { eta: toTask(withEta, source), staged: toTask(staged, source) },
  }));
  const rows = cases.map(({ name, tasks }) => {
    // Each variant has code of its own to warm up.
    const times = measure(tasks, { rounds: 41, batchMilliseconds: 40 });
    return {
      template: name,
      eta: duration(times.eta),
      staged: duration(times.staged),
      "staged ÷ eta": ratio(times.staged, times.eta),
    };
  });
  table(title, rows);
}

for (const source of Object.values(SOURCES))
  assert.equal(staged(source)(DATA), withEta(source)(DATA));

compare(`Templates: a hot render, with ${VARIANTS} variants of each loaded`, renderInTurn);
compare("Templates: compiling, and the first render", compileNext);
