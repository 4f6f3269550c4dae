import next from "eslint-config-next/core-web-vitals";
import typescript from "eslint-config-next/typescript";

// From the bottom up. A folder of lib/ may import only from those before it, which rules out cycles.
const layers = [
  "platform",
  "accounts",
  "factors",
  "policy",
  "teams",
  "recovery",
  "revocation",
  "sign-in",
  "self-service",
  "apps",
  "protocols",
  "webhooks",
  "operator",
  "evidence",
  "config-file",
  "import",
  "sources",
  "web",
];

const tests = ["**/*.test.ts", "test/**", "**/e2e/**"];

function layerRules(layer, index) {
  const allowed = layers.slice(0, index + 1).join("|");
  const patterns = [
    { regex: `^@/(?!lib/(${allowed})/)`, message: `lib/${layer} may import only from the layers below it.` },
    { regex: `^(\\.\\./){2}|^\\.\\./(${layers.join("|")})/`, message: "Import other layers through @/lib." },
    ...(layer === "web"
      ? []
      : [{ regex: "^(next|next-auth|react)(/|$)", message: "Only lib/web knows the framework." }]),
  ];
  return { files: [`lib/${layer}/**`], ignores: tests, rules: { "no-restricted-imports": ["error", { patterns }] } };
}

const config = [
  {
    ignores: [
      "**/.next",
      ".build",
      ".schema",
      "dist",
      "data",
      "lib/platform/generated",
      "**/*.generated.ts",
      "test-results",
      "**/next-env.d.ts",
    ],
  },
  ...next,
  ...typescript,
  {
    files: ["**/*.ts", "**/*.tsx"],
    ignores: tests,
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // A guard or a write that is not awaited protects nothing.
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-misused-promises": ["error", { checksVoidReturn: false }],
    },
  },
  // The peer's packages are installed only for the benchmark and the tests, and the example's tables exist only in a copy, so their types are not at hand.
  {
    files: ["bench/peer/**", "bench/floor/app/**", "examples/team-notes/**"],
    languageOptions: { parserOptions: { projectService: false } },
    rules: { "@typescript-eslint/no-floating-promises": "off", "@typescript-eslint/no-misused-promises": "off" },
  },
  // Playwright's fixtures call a function named `use`, which is no React hook.
  { files: ["e2e/**"], rules: { "react-hooks/rules-of-hooks": "off" } },
  ...layers.map(layerRules),
  {
    files: ["components/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: "^(@|\\.\\.)/app/", message: "Pass a page's actions in as props." }] },
      ],
    },
  },
];

export default config;
