import Bowser from "bowser";

/** As in "Firefox on Windows". It is built from a fixed list of names, so a client cannot put its own words in a mail. */
export function describeDevice(userAgent: string | null): string {
  if (!userAgent) return "Unknown device";
  const { browser, os } = Bowser.parse(userAgent);
  const name = Object.values(Bowser.BROWSER_MAP).find((known) => known === browser.name) ?? "Unknown browser";
  return os.name ? `${name} on ${os.name}` : name;
}

export function phoneSystem(userAgent: string | null): "ios" | "android" | undefined {
  const system = userAgent ? Bowser.parse(userAgent).os.name?.toLowerCase() : undefined;
  return system === "ios" || system === "android" ? system : undefined;
}
