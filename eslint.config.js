import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default typescript.config(
  {
    ignores: [
      "**/dist",
      "coverage",
      "tmp",
      "fixtures/**/{residual,original}.js",
      "test/formats/*/",
    ],
  },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
      // `bracket.break("name")` uses a label where the rule cannot see it.
      "no-unused-labels": "off",
    },
  },
  { files: ["test/**", "**/*.test.[jt]s"], languageOptions: { globals: globals.jest } },
  {
    files: ["src/runtime/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              regex: "^[^.]|/(tree|parse|flow|plugin|separability|host|build)/",
              message: "The runtime stands alone.",
            },
          ],
        },
      ],
    },
  },
);
