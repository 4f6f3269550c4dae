import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";

// An import would first search its nine megabytes for exports.
const ts = createRequire(import.meta.url)("typescript");

const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];

export function sourceFiles(...folders: string[]) {
  return folders
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`.replaceAll("\\", "/")),
    )
    .filter((file) => /(?<!\.test)\.[jt]sx?$/.test(file) && !file.includes("/generated/"));
}

const routeOf = (file: string) => file.replace(/^app|\/\([^)]*\)|\/(page|route)\.\w+$/g, "") || "/";

/** Every way in that a file opens: its page, route methods and server actions, each with the call it begins with. */
export function entryPoints(file: string, text = readFileSync(file, "utf8")) {
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const found = [];
  for (const { name, value } of exportsOf(source)) {
    if (usesServer(source))
      found.push({ name: `action ${name}`, guard: firstCall(value), opening: value?.body?.statements?.[0]?.getText() });
    else if (/^app\/(.*\/)?page\.\w+$/.test(file) && name === "default")
      found.push({ name: `page ${routeOf(file)}`, guard: firstCall(value) });
    else if (/^app\/(.*\/)?route\.\w+$/.test(file) && METHODS.includes(name))
      found.push({ name: `${name} ${routeOf(file)}`, guard: firstCall(value) });
  }
  (function findInlineActions(node) {
    if (ts.isFunctionLike(node) && node.body && usesServer(node.body))
      found.push({ name: `action ${node.name?.text ?? `in ${file}`}`, guard: firstCall(node) });
    ts.forEachChild(node, findInlineActions);
  })(source);
  return found;
}

const isDirective = (statement) => ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression);
const usesServer = (block) =>
  block.statements?.some((statement) => isDirective(statement) && statement.expression.text === "use server");

function exportsOf(source) {
  return source.statements.flatMap((statement) => {
    const has = (kind) => statement.modifiers?.some((modifier) => modifier.kind === kind);
    if (ts.isExportAssignment(statement)) return { name: "default", value: statement.expression };
    if (ts.isExportDeclaration(statement))
      return statement.exportClause?.elements?.map(({ name }) => ({ name: name.text })) ?? { name: "default" };
    if (!has(ts.SyntaxKind.ExportKeyword)) return [];
    if (ts.isFunctionDeclaration(statement))
      return { name: has(ts.SyntaxKind.DefaultKeyword) ? "default" : statement.name.text, value: statement };
    return (statement.declarationList?.declarations ?? []).flatMap(({ name, initializer }) =>
      ts.isIdentifier(name)
        ? { name: name.text, value: initializer }
        : name.elements.map((element) => ({ name: element.name.text })),
    );
  });
}

/** The wrapper that a value is made with, or the call that a function's first statement awaits unconditionally. */
function firstCall(value) {
  if (value && ts.isCallExpression(value)) return value.expression.getText();
  const first = value?.body?.statements?.find((statement) => !isDirective(statement));
  const expression =
    first?.declarationList?.declarations[0].initializer ??
    (first && ts.isExpressionStatement(first) ? first.expression : undefined);
  return expression && ts.isAwaitExpression(expression) && ts.isCallExpression(expression.expression)
    ? expression.expression.expression.getText()
    : undefined;
}
