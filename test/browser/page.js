/* global document */
// The page specializes a validator to the schema that is typed in.
import { $, bracket, hoist, jit, run } from "staged-js";

function checkField(record, problems, [key, { type, pattern }]) {
  const value = bracket($(record)[key]);
  const matches = pattern
    ? bracket($(hoist(bracket(new RegExp(pattern)))).test($(value)))
    : bracket(true);
  return bracket.block(() => {
    if (typeof $(value) !== type || !$(matches)) $(problems).push(key);
  });
}

const validator = (schema) =>
  bracket((record) => {
    const problems = [];
    $(Object.entries(schema).map((field) => checkField(bracket(record), bracket(problems), field)));
    return problems;
  });

/** The threshold is low, so that the records take it past the point where it would use eval. */
const validateJustInTime = jit({
  key: (_record, schema) => schema,
  generate: (schema) => validator(schema),
  threshold: 2,
});

function validateAll(schema, records) {
  try {
    const validate = run(validator(schema));
    return {
      run: records.map((record) => validate(record)),
      jit: records.map((record) => validateJustInTime(record, schema)),
    };
  } catch (error) {
    return { error: error.code ?? String(error) };
  }
}

const violations = [];
document.addEventListener("securitypolicyviolation", ({ blockedURI }) =>
  violations.push(blockedURI),
);

const form = document.querySelector("form");
form.addEventListener("submit", (event) => {
  event.preventDefault();
  const outcome = validateAll(JSON.parse(form.schema.value), JSON.parse(form.records.value));
  const finish = () =>
    (document.querySelector("output").textContent = JSON.stringify({ ...outcome, violations }));
  if (!document.location.pathname.startsWith("/strict/")) return void finish();

  // Violations arrive later, and in order. Once this deliberate one is in, so are all the others.
  document.addEventListener("securitypolicyviolation", ({ blockedURI }) => {
    if (blockedURI !== "inline") return;
    violations.pop();
    finish();
  });
  document.body.append(Object.assign(document.createElement("script"), { textContent: "0" }));
});
