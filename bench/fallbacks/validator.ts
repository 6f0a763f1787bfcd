/** The 20-field validator. */
import { makeFields, validData, type Data, type Field } from "../validator/fields.ts";
import { validatorCode } from "../validator/staged.ts";
import { INPUTS, parsed, type Random, type Workload } from "./workload.ts";
import { times } from "../times.ts";

function validate(fields: readonly Field[], data: Data): string | null {
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index]!;
    const value = data[field.name];
    switch (field.type) {
      case "string":
        if (typeof value !== "string" || value.length > field.max) return field.name;
        break;
      case "number":
        if (typeof value !== "number" || value > field.max) return field.name;
        break;
      case "boolean":
        if (typeof value !== "boolean") return field.name;
    }
  }
  return null;
}

const FIELDS = makeFields(20);

const validatorOf = (
  name: string,
  typeAt: (position: number, random: Random) => Field["type"],
): Workload<Field[], Data> => ({
  name,
  sample(index, random) {
    const fields = FIELDS.map(({ name, max }, position) => ({
      name: `${name}_${index}`,
      type: typeAt(position, random),
      max,
    }));
    const invalid = { ...validData(fields), [fields.at(-1)!.name]: null };
    return [parsed(fields), times(INPUTS, (at) => parsed(at ? validData(fields) : invalid))];
  },
  plain: (fields) => (data) => validate(fields, data),
  staged: validatorCode,
});

export const validator = validatorOf("validator", (position) => FIELDS[position]!.type);

/** The processor cannot guess which check comes next. */
export const shuffledValidator = validatorOf(
  "validator, types in random order",
  (_, random) => FIELDS[random(3)]!.type,
);
