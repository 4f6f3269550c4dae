const unescape = (text: string) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

/** The form of our page for SAML's POST binding. */
export function formIn(page: string) {
  const to = /<form method="post" action="(.*?)"/.exec(page)?.[1];
  const inputs = [...page.matchAll(/<input type="hidden" name="(\w+)" value="(.*?)">/gs)];
  return to
    ? { to: unescape(to), fields: Object.fromEntries(inputs.map(([, name, value]) => [name, unescape(value)])) }
    : undefined;
}
