import { readFileSync } from "node:fs";
import ts from "typescript";

/** Attributes and properties whose value someone reads, however short it is. */
const READ =
  /^(title|lead|label|hint|empty|confirm|advice|detail|alt|placeholder|aria-label|heading|notice|subject|paragraphs|closing|ifNotYou|text)$/;
/** Those that only a program reads. */
const UNREAD = /^(className|autoComplete|accept|d|viewBox|rel|Content-Type|Content-Disposition|WWW-Authenticate)$/;
/** A capital word, words in a row, or letters from outside ASCII. */
const PROSE = /^[^\p{L}]*\p{Lu}\p{Ll}+([^\p{L}-]|$)|\p{L}[,.:]? \p{L}|(?![\0-\x7f])\p{L}/u;
const KEY = /^[a-z§][\w§-]*(\.[\w§-]+)+$/;

function literalOf(node) {
  if (ts.isTemplateExpression(node))
    return [node.head, ...node.templateSpans.map((span) => span.literal)].map(({ text }) => text).join("§");
  return ts.isStringLiteralLike(node) || ts.isJsxText(node) ? node.text : undefined;
}

/** What a literal is the value of, through any choice or list that it stands in. */
function holderOf(node) {
  const { parent } = node;
  const passes =
    ts.isParenthesizedExpression(parent) ||
    ts.isJsxExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition !== node) ||
    (ts.isBinaryExpression(parent) && /^(&&|\|\||\?\?|\+)$/.test(parent.operatorToken.getText()));
  return passes ? holderOf(parent) : parent;
}

function isForPrograms(node) {
  return (
    ts.isImportDeclaration(node) ||
    ts.isTypeNode(node) ||
    ts.isThrowStatement(node) ||
    ts.isTaggedTemplateExpression(node) ||
    (ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression)) ||
    (ts.isBinaryExpression(node) &&
      (/^[=!]==$/.test(node.operatorToken.getText()) || node.left.getText() === "document.cookie")) ||
    (ts.isCallExpression(node) &&
      /\blog\.\w+$|\.startsWith$|^commandLine$|^require[A-Z]|\.matches$|querySelector/.test(node.expression.getText()))
  );
}

/** The text in a file that a person would read and that is not a catalogue's key. `within` keeps to the functions that it matches. */
export function looseText(file, { source = readFileSync(file, "utf8"), within = undefined } = {}) {
  const found = [];
  function visit(node, inside) {
    if (isForPrograms(node)) return;
    const text = literalOf(node)?.trim();
    if (inside && text && /\p{L}/u.test(text) && !KEY.test(text)) {
      const holder = holderOf(node);
      const name = holder.name !== node && (holder.name?.text ?? "");
      const shown =
        ts.isJsxElement(holder) ||
        ts.isJsxFragment(holder) ||
        (READ.test(name) && (name !== "notice" || ts.isJsxAttribute(holder)));
      if (shown || (PROSE.test(text) && !UNREAD.test(name))) found.push(text);
    }
    // `facts={{ Added: … }}` shows its keys.
    if (inside && ts.isPropertyAssignment(node) && ts.isIdentifier(node.name) && /^[A-Z][a-z]+$/.test(node.name.text))
      found.push(node.name.text);
    ts.forEachChild(node, (child) => visit(child, inside || within(child)));
  }
  visit(ts.createSourceFile(file, source, ts.ScriptTarget.Latest, true), !within);
  return found;
}

/** A function that gives a mail or a phrase, a property of a mail, or a call that sends one. */
export function composesMail(node) {
  if (ts.isFunctionLike(node)) return /\b(Mail|Notice|Phrase)\b/.test(node.type?.getText() ?? "");
  if (ts.isPropertyAssignment(node)) return /^(paragraphs|closing|ifNotYou|action|escape)$/.test(node.name.getText());
  return (
    ts.isCallExpression(node) &&
    /^(queueMail|sendNotice|announce|notify|say|sentences)$/.test(node.expression.getText())
  );
}
