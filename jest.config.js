export default {
  roots: ["test"],
  testMatch: ["**/*.test.[jt]s"],
  testPathIgnorePatterns: ["/node_modules/", "<rootDir>/test/(large|toolchains)/"],
  transform: { "\\.[jt]s$": "staged-js/jest" },
  transformIgnorePatterns: ["/node_modules/(?!@exodus/bytes/)", "<rootDir>/dist/"],
  maxWorkers: "100%",
  testTimeout: 300_000,
};
