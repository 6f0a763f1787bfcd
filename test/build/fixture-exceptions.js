/** The fixtures that cannot run at build time, each with the start of its build error or the reason. */
const READS_GENERATOR = "`use` reads what the generator stored, which stays in the build";

export const EXCEPTIONS = {
  "order-of-escapes": READS_GENERATOR,
  "persistence-surroundings": "not-liftable: `self` is an instance of Generator",
  "show-open-code": READS_GENERATOR,
};
