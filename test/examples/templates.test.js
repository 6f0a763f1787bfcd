import { Eta } from "eta";
import { bracket, run, show } from "staged-js";
import { optimize } from "staged-js/flow";
import { template } from "../../examples/templates/index.ts";

// A call comes before the tests, which the build would otherwise have to run.
const render = run.atBuild(template("<b><%= it %></b>"));

const eta = new Eta({ autoTrim: false });
const DATA = { name: `<a href="x">Tom & Jerry's</a>`, items: [1, 2, 3], none: null };

test.each([
  "",
  "plain",
  "quotes \" ' ` ${it} \\ \n \u2028 %> stay",
  "<%= it.name %> <%~ it.name %>",
  "<%= it.none %> <%= it.missing %> <%~ 1 + 2 %><%~ 3 %>",
  "<% for (const item of it.items) { %><% if (item % 2) { %>odd<% } else { %><%= item %><% } %><% } %>",
  "<% it.items.forEach(function (item, index) { %><%= index %>:<%= item %> <% }) %>",
  "<% row(1); row(2); function row(n) { %><td><%= n %></td><% } %>",
  "<% for (var i = 0; i < 9; i++) { if (i === 2) break %><%= i %><% } %><%= i %>",
  "<% // a comment %>after",
  "<% const out = 1, $out = 2, $escape = 3, escapeHtml = 4 %><%= [out, $out, $escape, escapeHtml] %>",
  "<%= typeof out %> <%= typeof escapeHtml %> <%= Math.max(...it.items) %>",
])("%j renders as with eta", (source) => {
  const expected = eta.renderString(source, DATA);
  expect(run(template(source))(DATA)).toBe(expected);
  expect(run(optimize(template(source)))(DATA)).toBe(expected);
});

test("an expression may end in a comment", () => {
  expect(run(template("<%= it // the data %>!"))(1)).toBe("1!");
});

test("a helper is code, so it can be another template", () => {
  const list = template("<% for (const n of it) { %><%~ item(n * scale) %><% } %>", {
    item: template("<li><%= it %>"),
    scale: bracket(10),
  });
  expect(run(list)([1, 2])).toBe("<li>10<li>20");
  expect(show(list)).toContain("n * 10");
});

test("it compiles at build time", () => {
  expect(render("<")).toBe("<b>&lt;</b>");
});

test.each([
  ["a\n <%= it", "Unclosed tag (line 2, column 2"],
  ["<%= 1 %>\n<% let a b %>", "Unexpected token (line 2, column 10"],
  ["<%= 1 + %> and more", "Unexpected token (line 1, column 9"],
  ["<% if (it) { %>\ntext", "Unexpected end of the text (line 1, column 14"],
  ["text <% } %>", "Unmatched `}` (line 1, column 9"],
  ["<%~ this %>", "functions (line 1, column 5"],
])("the error in %j has its place in the template", (source, message) => {
  expect(() => template(source)).toThrow(`${message} of the template)`);
});
