import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";

const markup = "Users' text must stay text.";

export default defineConfig(
  { ignores: ["dist", "generated", "target"] },
  js.configs.recommended,
  { files: ["tests/**"], extends: [ts.configs.recommended] },
  {
    files: ["{src,build,bench}/**/*.{ts,tsx}"],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "no-restricted-syntax": [
        "error",
        { selector: "Identifier[name=/^(inner|outer|insertAdjacent)HTML$/]", message: markup },
        { selector: "JSXIdentifier[name='dangerouslySetInnerHTML']", message: markup },
      ],
    },
  },
);
