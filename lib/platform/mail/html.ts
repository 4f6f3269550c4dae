import { type Brand, supportLink } from "@/lib/platform/brand/brand";
import { shownSize } from "@/lib/platform/brand/logo";
import { paletteFor } from "@/lib/platform/brand/palette";
import { forReading, type MailLink, type Message, translatorOf } from "./message";

/** The logo travels inside the mail: the site may be out of a mail program's reach, and fetching it would tell who read what. */
export const LOGO_ID = "logo@sallyport";

/** Tables and inline styles, which is all that some mail programs draw. The dark theme is for those that read a style sheet. */
export function asHtml(message: Message, appName: string, brand: Brand): string {
  const { subject, paragraphs, action, escape, facts, closing } = forReading(message);
  const [light, dark] = [paletteFor(brand.accent, "light"), paletteFor(brand.accent, "dark")];
  const paragraph = (html: string): string => `<p style="margin:0 0 16px">${html}</p>`;
  const link = ({ label, url }: MailLink): string =>
    `<a class="link" href="${escapeHtml(url)}" style="color:${light.ink}">${escapeHtml(label)}</a>`;
  const button = ({ label, url }: MailLink): string =>
    `<p style="margin:24px 0"><a class="button" href="${escapeHtml(url)}" style="background:${light.fill};border-radius:8px;color:${light.onFill};display:inline-block;font-weight:600;padding:12px 20px;text-decoration:none">${escapeHtml(label)}</a></p>`;
  const supportUrl = brand.support && supportLink(brand.support);
  const t = translatorOf(message, appName);
  const contact = brand.support && {
    html: `<bdi>${supportUrl ? link({ label: brand.support, url: supportUrl }) : escapeHtml(brand.support)}</bdi>`,
  };
  const support = t
    .parts<{ html: string }>(contact ? "frame.support" : "frame.support-unnamed", { contact }, {})
    .map((part) => (typeof part === "string" ? escapeHtml(part) : part.html))
    .join("");
  // Web mail drops the outer elements, so the table says it again.
  const language = `lang="${t.language}" dir="${t.direction}"`;

  return [
    `<!doctype html><html ${language}><head><meta charset="utf-8"><meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark"><title>${escapeHtml(subject)}</title>`,
    `<style>@media (prefers-color-scheme:dark){body{background:#0e1117!important;color:#e8ebf0!important}.card{background:#171c25!important;border-color:#2c3442!important}.facts{background:#202632!important}.muted{color:#a4aebd!important}.link{color:${dark.ink}!important}.button{background:${dark.fill}!important;color:${dark.onFill}!important}}</style></head>`,
    `<body style="background:#f5f6f8;color:#161b24;font:16px/1.5 system-ui,'Segoe UI',Arial,sans-serif;margin:0;overflow-wrap:anywhere;padding:24px 12px">`,
    `<table ${language} role="presentation" align="center" width="100%" cellpadding="0" cellspacing="0" style="max-width:560px">`,
    `<tr><td style="font-size:18px;font-weight:600;padding:0 4px 16px">${masthead(appName, brand)}</td></tr>`,
    `<tr><td class="card" style="background:#ffffff;border:1px solid #dce0e6;border-radius:12px;padding:24px 24px 8px">`,
    `<h1 style="font-size:21px;line-height:1.3;margin:0 0 16px">${escapeHtml(subject)}</h1>`,
    ...paragraphs.map(escapeHtml).map(paragraph),
    action ? button(action) : "",
    facts ? factList(facts) : "",
    ...closing.map(escapeHtml).map(paragraph),
    escape ? paragraph(link(escape)) : "",
    `</td></tr><tr><td class="muted" style="color:#535d6d;font-size:14px;padding:16px 4px">${support}</td></tr>`,
    "</table></body></html>",
  ].join("\n");
}

function masthead(appName: string, { logo }: Brand): string {
  if (!logo) return escapeHtml(appName);
  const { width, height } = shownSize(logo);
  return `<img src="cid:${LOGO_ID}" alt="${escapeHtml(appName)}" width="${width}" height="${height}" style="background:#ffffff;border-radius:8px;display:block;padding:6px">`;
}

function factList(facts: Record<string, string>): string {
  // A bare address sets its own direction. A message has already marked the values in it.
  const direction = (value: string): string => (value.includes("\u2068") ? "" : ' dir="auto"');
  const lines = Object.entries(facts).map(
    ([name, value]) =>
      `<span class="muted" style="color:#535d6d">${escapeHtml(name)}:</span> <span${direction(value)}>${escapeHtml(value)}</span>`,
  );
  return `<p class="facts" style="background:#f1f3f6;border-radius:8px;font-size:14px;line-height:1.7;margin:0 0 16px;padding:12px 16px">${lines.join("<br>")}</p>`;
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
