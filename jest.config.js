// Node 20 reads them at each start, which takes longer than the rest of it. No test needs the network.
delete process.env.NODE_EXTRA_CA_CERTS;

export default {
  roots: ["test"],
  testMatch: ["**/*.test.[jt]s"],
  testPathIgnorePatterns: ["/node_modules/", "<rootDir>/test/(large|toolchains)/"],
  transform: { "\\.[jt]s$": "staged-js/jest" },
  transformIgnorePatterns: ["/node_modules/(?!@exodus/bytes/)", "<rootDir>/dist/"],
  testEnvironment: "<rootDir>/test/support/jest/environment.js",
  runtime: "<rootDir>/test/support/jest/runtime.js",
  testSequencer: "<rootDir>/test/support/jest/sequencer.js",
  maxWorkers: "100%",
  testTimeout: 300_000,
};
