import { readable } from "../text/email";

export interface MailLink {
  label: string;
  url: string;
}

/** A mail before it is laid out. Both the text and the HTML part are made from this. */
export interface Message {
  subject: string;
  paragraphs: string[];
  action?: MailLink;
  /** A lesser link, after the closing paragraphs. */
  escape?: MailLink;
  facts?: Record<string, string>;
  /** Closing paragraphs, such as what to do if it wasn't you. */
  closing?: string[];
}

/** With every address in it as people read it. Links stay as they are. */
function forReading({ paragraphs, facts, closing = [], ...rest }: Message): Message & { closing: string[] } {
  return {
    ...rest,
    paragraphs: paragraphs.map(readable),
    facts: facts && Object.fromEntries(Object.entries(facts).map(([name, value]) => [name, readable(value)])),
    closing: closing.map(readable),
  };
}

export function asText(message: Message, appName: string): string {
  const { paragraphs, action, escape, facts, closing } = forReading(message);
  const factLines = Object.entries(facts ?? {}).map(([name, value]) => `${name}: ${value}`);
  const link = (given?: MailLink): string => (given ? `${given.label}:\n${given.url}` : "");
  const blocks = [...paragraphs, link(action), factLines.join("\n"), ...closing, link(escape), appName];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

export function asHtml(message: Message, appName: string): string {
  const { subject, paragraphs, action, escape, facts, closing } = forReading(message);
  const paragraph = (text: string): string => `<p style="margin:0 0 16px">${escapeHtml(text)}</p>`;
  const button = (label: string, url: string): string =>
    `<p style="margin:24px 0"><a href="${escapeHtml(url)}" style="background:#1d4ed8;border-radius:8px;color:#fff;display:inline-block;font-weight:600;padding:12px 20px;text-decoration:none">${escapeHtml(label)}</a></p>`;
  const factRows = Object.entries(facts ?? {}).map(
    ([name, value]) =>
      `<tr><th scope="row" style="padding:2px 16px 2px 0;text-align:left;vertical-align:top">${escapeHtml(name)}</th><td style="padding:2px 0">${escapeHtml(value)}</td></tr>`,
  );
  return [
    `<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark"><title>${escapeHtml(subject)}</title></head>`,
    `<body style="font:16px/1.5 system-ui,sans-serif;margin:0 auto;max-width:560px;overflow-wrap:anywhere;padding:24px">`,
    `<p style="font-weight:600;margin:0 0 24px">${escapeHtml(appName)}</p>`,
    `<h1 style="font-size:22px;line-height:1.3;margin:0 0 16px">${escapeHtml(subject)}</h1>`,
    ...paragraphs.map(paragraph),
    action ? button(action.label, action.url) : "",
    facts
      ? `<table style="border-collapse:collapse;margin:0 0 16px;overflow-wrap:normal">${factRows.join("")}</table>`
      : "",
    ...closing.map(paragraph),
    escape ? `<p style="margin:0"><a href="${escapeHtml(escape.url)}">${escapeHtml(escape.label)}</a></p>` : "",
    "</body></html>",
  ].join("\n");
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
